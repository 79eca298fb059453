from dataclasses import asdict

from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.access import fetch, require_editor, user_of
from inventory.sources.models import Inventory
from inventory.substances.inputs import DirectoryInput
from inventory.substances.models import Directory
from inventory.substances.services import directory_save, inventory_take_substances
from inventory.web.api import documented, versioned, versioned_body
from inventory.web.replies import Listed
from methods.core.substances import Substance, directory
from methods.models import Edition


def _answer(own: Directory) -> Response:
    return Response({"version": own.version, "substances": own.substances})


class SubstancesApi(APIView):
    @documented("Вещества текущей редакции", response=Listed[Substance])
    def get(self, request: Request) -> Response:
        return Response(
            {"results": [asdict(item) for item in directory(Edition.objects.current().load()).values()]}
        )


class OwnSubstancesApi(APIView):
    @documented("Свои вещества организации", response=versioned(DirectoryInput))
    def get(self, request: Request) -> Response:
        return _answer(Directory.objects.of(user_of(request)))

    @documented(
        "Сохранить свои вещества; нужно поле version", versioned(DirectoryInput), versioned(DirectoryInput)
    )
    def put(self, request: Request) -> Response:
        user = require_editor(user_of(request))
        return _answer(directory_save(user, *versioned_body(request, DirectoryInput)))


class InventorySubstancesApi(APIView):
    @documented("Взять в инвентаризацию свои вещества организации", status=204)
    def post(self, request: Request, pk: int) -> Response:
        inventory_take_substances(user_of(request), fetch(request, Inventory.objects, pk))
        return Response(status=204)
