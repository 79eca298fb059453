from typing import Any

from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.access import fetch, user_of
from inventory.enterprises.models import Enterprise
from inventory.fleets.inputs import FleetAnswer, FleetEdit, FleetSeen
from inventory.fleets.models import Fleet, current_reference
from inventory.fleets.replies import AlreadyPlaced, DepotSites, FleetStanding, ReviewedFleet
from inventory.fleets.services import fleets, placing, uses
from inventory.fleets.services.absences import inventory_absences
from inventory.sources.api.sites import SiteSerializer
from inventory.sources.models import Inventory
from inventory.web.api import body, documented
from methods.fleet.lines import review
from methods.fleet.sites.depot import Depot


def fleet_data(fleet: Fleet) -> dict[str, Any]:
    classes, findings = review(fleet.content, current_reference())
    found = {"classes": classes, "findings": [finding.as_data() for finding in findings]}
    return {"version": fleet.version, **fleet.content, **found}


class FleetApi(APIView):
    @documented(
        "Парк предприятия с классами и замечаниями; у ещё не заполненного version равна 0",
        response=ReviewedFleet,
    )
    def get(self, request: Request, pk: int) -> Response:
        return Response(fleet_data(Fleet.objects.of(fetch(request, Enterprise.objects, pk))))

    @documented("Сохранить парк; 409 с обеими версиями, если он уже изменён", FleetEdit, ReviewedFleet)
    def put(self, request: Request, pk: int) -> Response:
        enterprise, given = fetch(request, Enterprise.objects, pk), body(request, FleetEdit)
        content = {"assumptions": given.assumptions, "units": given.units}
        fleet = fleets.fleet_save(user_of(request), enterprise, content, given.version, draft=given.draft)
        return Response(fleet_data(fleet))


class FleetSitesApi(APIView):
    @documented(
        "Создать по парку стоянки по местам хранения, участок погрузчиков, проезд, зоны ТО и мойку",
        Depot,
        DepotSites,
        201,
        also={409: AlreadyPlaced},
    )
    def post(self, request: Request, pk: int) -> Response:
        inventory = fetch(request, Inventory.objects, pk)
        made = placing.depot_create(user_of(request), inventory, body(request, Depot, inventory.conditions))
        return Response(
            {"results": SiteSerializer(made.sites, many=True).data, "notes": made.notes}, status=201
        )


def _standing(inventory: Inventory) -> Response:
    standing = uses.fleet_comparison(inventory)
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
    @documented(
        "Чем инвентаризация отличается от парка и каких машин выезжает больше, чем есть",
        response=FleetStanding,
    )
    def get(self, request: Request, pk: int) -> Response:
        return _standing(fetch(request, Inventory.objects, pk))

    @documented("Обновить группы по парку или оставить как есть", FleetAnswer, FleetStanding)
    def post(self, request: Request, pk: int) -> Response:
        inventory, given = fetch(request, Inventory.objects, pk), body(request, FleetAnswer)
        uses.use_answer(user_of(request), inventory, given.version, accept=given.accept)
        return _standing(inventory)


class FleetExcessesApi(APIView):
    @documented(
        "Подтвердить, что выездов больше, чем машин в парке, и убрать предупреждение",
        FleetSeen,
        FleetStanding,
    )
    def post(self, request: Request, pk: int) -> Response:
        inventory = fetch(request, Inventory.objects, pk)
        uses.use_dismiss_excesses(user_of(request), inventory, body(request, FleetSeen).version)
        return _standing(inventory)
