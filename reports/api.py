from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.access import find, user_of
from inventory.jobs.api import accepted
from inventory.sources.models import Inventory
from inventory.web.api import body, documented
from reports.inputs import ExportRequest
from reports.services import export_start


class InventoryExportsApi(APIView):
    @documented("Подготовить документ; ответ — job", ExportRequest, status=202)
    def post(self, request: Request, pk: int) -> Response:
        inventory = find(Inventory.objects.visible_to(user_of(request)), pk)
        return accepted(
            export_start(user_of(request), inventory, body(request, ExportRequest, inventory.conditions))
        )
