from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.access import fetch, user_of
from inventory.coefficients.access import correction_choice
from inventory.coefficients.inputs import CorrectionChange, CorrectionSpread
from inventory.coefficients.replies import InventoryCorrections
from inventory.coefficients.services import corrections
from inventory.coefficients.spreading import spread_start
from inventory.jobs.api import accepted
from inventory.sources.models import Inventory
from inventory.sources.services.results import results_refresh
from inventory.web.api import body, documented


class CorrectionsApi(APIView):
    @documented(
        "Свои поправки к таблицам и то, как изменятся итоги, если взять или снять выбранные",
        response=InventoryCorrections,
        query=["take", "drop"],
    )
    def get(self, request: Request, pk: int) -> Response:
        inventory = fetch(request, Inventory.objects, pk)
        offered = [{"proposal": p.pk, **corrections.entry_of(p)} for p in corrections.offered_to(inventory)]
        impact = corrections.corrections_impact(inventory, *correction_choice(request, inventory))
        own = corrections.own_corrections(inventory)
        return Response({"own": own, "offered": offered, "impact": impact.as_data()})

    @documented("Считать по значениям своих предложений или снять поправки", CorrectionChange, status=204)
    def post(self, request: Request, pk: int) -> Response:
        inventory, user = fetch(request, Inventory.objects, pk), user_of(request)
        results_refresh(
            user, corrections.corrections_change(user, inventory, body(request, CorrectionChange))
        )
        return Response(status=204)


class SpreadApi(APIView):
    @documented("Передать поправки другим текущим инвентаризациям организации", CorrectionSpread, status=202)
    def post(self, request: Request, pk: int) -> Response:
        inventory = fetch(request, Inventory.objects, pk)
        return accepted(spread_start(user_of(request), inventory, body(request, CorrectionSpread).preview))
