from typing import Any, TypeVar

from django.http import QueryDict
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.access import fetch, user_of
from inventory.enterprises.models import Enterprise
from inventory.fleets.inputs import FleetAnswer, FleetEdit, FleetSeen, SheetImport, SheetReading
from inventory.fleets.models import Fleet, OwnModel, current_reference
from inventory.fleets.services import fleets, placing, uses
from inventory.fleets.services.absences import inventory_absences
from inventory.sources.api.sites import SiteSerializer
from inventory.sources.models import Inventory
from inventory.web.api import body, documented, uploaded
from methods.core.findings import InputError
from methods.core.jsonfile import load_json
from methods.core.validation import validated
from methods.fleet.classes import class_title
from methods.fleet.depot import Depot
from methods.fleet.lines import review
from methods.fleet.preview import preview
from methods.fleet.reader import fleet_units
from methods.sheets import read_pasted, read_sheets

Reading = TypeVar("Reading", bound=SheetReading)
_HOW = "файл в поле file и это тело как JSON в поле options либо вставленные ячейки в text"


def fleet_data(fleet: Fleet) -> dict[str, Any]:
    classes, findings = review(fleet.content, current_reference())
    found = {"classes": classes, "findings": [finding.as_data() for finding in findings]}
    return {"version": fleet.version, **fleet.content, **found}


class FleetApi(APIView):
    @documented("Парк предприятия с классами и замечаниями; у ещё не заполненного version равна 0")
    def get(self, request: Request, pk: int) -> Response:
        return Response(fleet_data(Fleet.objects.of(fetch(request, Enterprise.objects, pk))))

    @documented("Сохранить парк; 409 с обеими версиями, если он уже изменён", FleetEdit)
    def put(self, request: Request, pk: int) -> Response:
        enterprise, given = fetch(request, Enterprise.objects, pk), body(request, FleetEdit)
        content = {"assumptions": given.assumptions, "units": given.units}
        fleet = fleets.fleet_save(user_of(request), enterprise, content, given.version, draft=given.draft)
        return Response(fleet_data(fleet))


def _previewed(request: Request, model: type[Reading]) -> tuple[Reading, dict[str, Any]]:
    """The list comes with every request, so nothing is stored until it is confirmed."""
    data = request.data
    given = validated(
        model, load_json(str(data.get("options", "{}")).encode()) if isinstance(data, QueryDict) else data
    )
    sheets = read_sheets(uploaded(request)[1]) if given.text is None else [read_pasted(given.text)]
    own = OwnModel.objects.visible_to(user_of(request)).designs()
    return given, preview(sheets, current_reference(), own, given.mapping.model_dump(), given.fixes)


class FleetPreviewApi(APIView):
    @documented(f"Прочитать список машин, ничего не сохраняя: {_HOW}", SheetReading)
    def post(self, request: Request, pk: int) -> Response:
        fetch(request, Enterprise.objects, pk)
        previewed, reference = _previewed(request, SheetReading)[1], current_reference()
        classes = {repr(row["class"]): row["class"] for row in previewed["rows"]}
        titles = {key: fields and class_title(fields, reference) for key, fields in classes.items()}
        rows = [row | {"title": titles[repr(row["class"])]} for row in previewed["rows"]]
        return Response(previewed | {"rows": rows})


class FleetImportApi(APIView):
    @documented(f"Добавить список машин к парку или заменить им парк: {_HOW}", SheetImport)
    def post(self, request: Request, pk: int) -> Response:
        enterprise, user = fetch(request, Enterprise.objects, pk), user_of(request)
        given, previewed = _previewed(request, SheetImport)
        units = fleet_units(previewed)
        if given.mode == "add":
            return Response(fleet_data(fleets.fleet_add(user, enterprise, units)))
        if given.version is None:
            raise InputError("Поле version: укажите версию парка, которую вы заменяете")
        return Response(fleet_data(fleets.fleet_replace(user, enterprise, units, given.version)))


class FleetSitesApi(APIView):
    @documented(
        "Создать по парку стоянки по местам хранения, участок погрузчиков, проезд, зоны ТО и мойку",
        Depot,
        status=201,
    )
    def post(self, request: Request, pk: int) -> Response:
        inventory = fetch(request, Inventory.objects, pk)
        made = placing.depot_create(user_of(request), inventory, body(request, Depot, inventory.conditions))
        return Response(
            {"results": SiteSerializer(made.sites, many=True).data, "notes": made.notes}, status=201
        )


def _standing(inventory: Inventory) -> Response:
    standing = uses.use_standing(inventory)
    return Response(
        {
            "version": standing.fleet.version,
            "differences": [difference._asdict() for difference in standing.differences],
            "added": inventory_absences(inventory, standing.fleet, standing.use, standing.sites).homeless,
            "excesses": [
                {"name": e.name, "leaving": e.leaving, "vehicles": e.vehicles, "sites": e.sites}
                for e in standing.excesses
            ],
        }
    )


class FleetUseApi(APIView):
    @documented("Чем инвентаризация отличается от парка и каких машин выезжает больше, чем есть")
    def get(self, request: Request, pk: int) -> Response:
        return _standing(fetch(request, Inventory.objects, pk))

    @documented("Обновить группы по парку или оставить как есть", FleetAnswer)
    def post(self, request: Request, pk: int) -> Response:
        inventory, given = fetch(request, Inventory.objects, pk), body(request, FleetAnswer)
        uses.use_answer(user_of(request), inventory, given.version, accept=given.accept)
        return _standing(inventory)


class FleetExcessesApi(APIView):
    @documented("Подтвердить, что выездов больше, чем машин в парке, и убрать предупреждение", FleetSeen)
    def post(self, request: Request, pk: int) -> Response:
        inventory = fetch(request, Inventory.objects, pk)
        uses.use_dismiss_excesses(user_of(request), inventory, body(request, FleetSeen).version)
        return _standing(inventory)
