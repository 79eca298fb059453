from collections.abc import Callable
from typing import Any

from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.access import fetch, find, user_of
from inventory.jobs.api import JobSerializer, accepted
from inventory.sources.api.sites import SiteSerializer
from inventory.sources.models import Inventory, Site
from inventory.sources.services.results import results_refresh
from inventory.web.api import OR_JOB, body, documented, paged
from inventory.web.replies import Listed, Page
from methods.core.builtin import builtin_edition
from methods.core.reference import Reference
from reports import figure_origins, services
from reports.cache import live_blanks, live_ecolog_remarks, live_form
from reports.documents.form_2tp.data import form_data
from reports.documents.form_2tp.requisites import missing_requisites
from reports.inputs import ArchiveRequest, ExportRequest, StandingEdit
from reports.kinds import KINDS
from reports.replies import AirForm, BlankColumn, ExportKind, FigureOrigins, SubstanceTable
from reports.substance_table import chosen_scope, live_substance_tables


class ExportKindsApi(APIView):
    @documented("Виды документов и оговорки к ним", response=Listed[ExportKind])
    def get(self, request: Request) -> Response:
        kinds = [{"kind": key, "title": kind.title, "caveat": kind.caveat} for key, kind in KINDS.items()]
        return Response({"results": kinds})


class InventoryExportsApi(APIView):
    @documented("Документы инвентаризации, начиная с последнего", response=Page[JobSerializer])
    def get(self, request: Request, pk: int) -> Response:
        inventory = fetch(request, Inventory.objects, pk)
        return paged(request, services.exports_of(user_of(request), inventory), JobSerializer)

    @documented("Подготовить документ; ответ — job", ExportRequest, status=202)
    def post(self, request: Request, pk: int) -> Response:
        inventory = find(Inventory.objects.visible_to(user_of(request)), pk)  # a viewer may export too
        given = body(request, ExportRequest, inventory.conditions)
        return accepted(services.export_start(user_of(request), inventory, given))


def once_computed(request: Request, pk: int, data: Callable[[Inventory], dict[str, Any]]) -> Response:
    """Answers 202 with a job while the results are being computed, and 400 if the inventory has errors."""
    inventory = fetch(request, Inventory.objects, pk)
    job = results_refresh(user_of(request), inventory)
    return accepted(job) if job else Response(data(inventory))


class EcologGapsApi(APIView):
    @documented(
        "Что не войдёт в XML для «Эколога» или будет записано нулём", response=Listed[str], also=OR_JOB
    )
    def get(self, request: Request, pk: int) -> Response:
        return once_computed(request, pk, lambda inventory: {"results": live_ecolog_remarks(inventory)})


class BlankColumnsApi(APIView):
    @documented(
        "Незаполненные графы таблиц по приказу № 871 и участки, на которых их заполняют",
        response=Listed[BlankColumn],
        also=OR_JOB,
    )
    def get(self, request: Request, pk: int) -> Response:
        return once_computed(request, pk, lambda inventory: {"results": live_blanks(inventory)})


class SubstanceTableApi(APIView):
    @documented(
        "Вещества с ПДК, классом опасности, г/с и тоннами; sources — all, stationary или mobile",
        response=SubstanceTable,
        query=["sources"],
        also=OR_JOB,
    )
    def get(self, request: Request, pk: int) -> Response:
        return once_computed(
            request, pk, lambda inventory: dict(live_substance_tables(inventory)[chosen_scope(request.GET)])
        )


class AirFormApi(APIView):
    @documented(
        "Форма 2-ТП (воздух): разделы, нужно ли её сдавать, источники, незаполненные реквизиты",
        response=AirForm,
        also=OR_JOB,
    )
    def get(self, request: Request, pk: int) -> Response:
        def data(inventory: Inventory) -> dict[str, Any]:
            live, missing = live_form(inventory), missing_requisites(inventory.conditions.header)
            sources = list(map(live.sources.described, live.sources.found()))
            return form_data(live.form) | {"missing_requisites": missing, "sources": sources}

        return once_computed(request, pk, data)


class AirFormFigureApi(APIView):
    @documented(
        "Из чего сложилась цифра формы 2-ТП в строке row и графе column",
        response=FigureOrigins,
        query=["row", "column"],
        also=OR_JOB,
    )
    def get(self, request: Request, pk: int) -> Response:
        def data(inventory: Inventory) -> dict[str, Any]:
            live = live_form(inventory)
            figure = figure_origins.find_figure(live.form, request.GET)
            return {
                "printed": float(figure.cell.printed),
                "results": figure_origins.described(figure.origins, live.sites),
            }

        return once_computed(request, pk, data)


class AirFormArchiveApi(APIView):
    @documented("Архив форм 2-ТП всех ваших предприятий за год; ответ — job", ArchiveRequest, status=202)
    def post(self, request: Request) -> Response:
        given = body(request, ArchiveRequest, Reference(builtin_edition()))
        return accepted(services.archive_start(user_of(request), given))


class SiteStandingApi(APIView):
    @documented("Отнести источник к стационарным или к передвижным", StandingEdit, SiteSerializer)
    def put(self, request: Request, pk: int) -> Response:
        site, given = fetch(request, Site.objects, pk), body(request, StandingEdit)
        return Response(SiteSerializer(services.site_set_standing(user_of(request), site, given)).data)
