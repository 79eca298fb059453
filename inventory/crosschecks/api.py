from dataclasses import asdict

from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.access import fetch, user_of
from inventory.crosschecks.comparing import Comparison
from inventory.crosschecks.explaining import compare
from inventory.crosschecks.inputs import ClaimsInput
from inventory.crosschecks.models import Crosscheck
from inventory.crosschecks.services import crosscheck_save
from inventory.sources.models import Inventory
from inventory.web.api import documented, versioned, versioned_body
from inventory.web.replies import Listed


def _answer(crosscheck: Crosscheck) -> Response:
    return Response({"version": crosscheck.version, **crosscheck.claimed})


class ClaimsApi(APIView):
    @documented("Заявленные выбросы проверочного расчёта", response=versioned(ClaimsInput))
    def get(self, request: Request, pk: int) -> Response:
        return _answer(Crosscheck.of(fetch(request, Inventory.objects, pk)))

    @documented(
        "Сохранить заявленные выбросы; нужно поле version", versioned(ClaimsInput), versioned(ClaimsInput)
    )
    def put(self, request: Request, pk: int) -> Response:
        inventory = fetch(request, Inventory.objects, pk)
        given, version = versioned_body(request, ClaimsInput, inventory.conditions)
        return _answer(crosscheck_save(user_of(request), inventory, given, version))


class DiscrepanciesApi(APIView):
    @documented(
        "Заявленные выбросы рядом с рассчитанными; причины ищутся, начиная с источника source",
        response=Listed[Comparison],
        query=["source"],
    )
    def get(self, request: Request, pk: int) -> Response:
        inventory = fetch(request, Inventory.objects, pk)
        rows = compare(inventory, Crosscheck.of(inventory).given, request.GET.get("source"))
        return Response({"results": [asdict(row) for row in rows]})
