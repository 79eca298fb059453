from dataclasses import asdict

from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.access import fetch, require_editor, user_of
from inventory.sources.models import Inventory
from inventory.substances.inputs import DirectoryInput, RowAnswer
from inventory.substances.models import Directory
from inventory.substances.questions import SubstanceQuestion, questions_of
from inventory.substances.services import (
    directory_save,
    inventory_take_substances,
    substance_answer,
    substance_save,
)
from inventory.web.api import body, documented, versioned, versioned_body
from inventory.web.pages import whole_number
from inventory.web.replies import Listed
from methods.core.substances import OwnSubstance, Substance, directory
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


class OwnSubstanceApi(APIView):
    @documented(
        "Добавить или изменить одно своё вещество; нужно поле version справочника. "
        "С inventory оно сразу попадает в эту инвентаризацию",
        versioned(OwnSubstance),
        versioned(DirectoryInput),
        query=["inventory"],
    )
    def put(self, request: Request) -> Response:
        user, asked = require_editor(user_of(request)), request.query_params.get("inventory")
        inventory = fetch(request, Inventory.objects, whole_number(asked) or 0) if asked else None
        return _answer(substance_save(user, *versioned_body(request, OwnSubstance), inventory))


class SubstanceQuestionsApi(APIView):
    @documented(
        "Выбрасываемые вещества, у которых не указана строка формы 2-ТП; с site — только на этом участке",
        response=Listed[SubstanceQuestion],
        query=["site"],
    )
    def get(self, request: Request, pk: int) -> Response:
        inventory, site = fetch(request, Inventory.objects, pk), request.query_params.get("site")
        sites = inventory.live_sites()
        sites = sites.filter(pk=whole_number(site) or 0) if site else sites
        return Response({"results": questions_of(inventory, sites, Directory.objects.of(user_of(request)))})

    @documented("Указать строку вещества для организации и для этой инвентаризации", RowAnswer, status=204)
    def post(self, request: Request, pk: int) -> Response:
        inventory = fetch(request, Inventory.objects, pk)
        substance_answer(user_of(request), inventory, body(request, RowAnswer))
        return Response(status=204)


class InventorySubstancesApi(APIView):
    @documented("Взять в инвентаризацию свои вещества организации", status=204)
    def post(self, request: Request, pk: int) -> Response:
        inventory_take_substances(user_of(request), fetch(request, Inventory.objects, pk))
        return Response(status=204)
