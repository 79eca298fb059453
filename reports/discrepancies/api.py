from django.http import HttpResponse
from rest_framework.request import Request
from rest_framework.views import APIView

from inventory.accounts.access import fetch
from inventory.crosschecks.explaining import compare
from inventory.crosschecks.models import Crosscheck
from inventory.sources.models import Inventory
from inventory.sources.services.results import inventory_outline
from inventory.web.api import XLSX_FILE, documented, download
from reports.discrepancies.document import discrepancies_document
from reports.kinds import CONTENT_TYPES
from reports.writers.xlsx import write_xlsx


class DiscrepanciesFileApi(APIView):
    @documented("Расхождения заявленных и рассчитанных выбросов, XLSX", response=XLSX_FILE, query=["source"])
    def get(self, request: Request, pk: int) -> HttpResponse:
        inventory = fetch(request, Inventory.objects, pk)
        dossier, given = inventory_outline(inventory), Crosscheck.of(inventory).given
        rows = compare(inventory, given, request.GET.get("source"))
        document = discrepancies_document(dossier, rows, given.tolerance_percent)
        return download(write_xlsx(document), f"{document.title[:100]}.xlsx", CONTENT_TYPES["xlsx"])
