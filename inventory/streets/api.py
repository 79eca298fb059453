from collections import Counter
from collections.abc import Sequence
from typing import Any

from django.http import HttpResponse
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.access import fetch, user_of
from inventory.accounts.models import User
from inventory.imports.flow import ImportFlow
from inventory.jobs.api import accepted
from inventory.jobs.models import Job
from inventory.sources.models import Inventory
from inventory.sources.services.results import results_refresh
from inventory.streets import services
from inventory.streets.inputs import NetworkSource, NetworkUpload
from inventory.streets.ranking import Ranking
from inventory.streets.replies import NetworkPreview, NetworkSummary, StreetRanking
from inventory.web.api import JSON, MULTIPART, OR_JOB, XLSX_FILE, documented, download
from methods.core.conditions import Conditions
from methods.core.inventory import groups_of
from methods.core.inventory_file import site_code, site_key
from methods.explaining.comparison import site_changes
from methods.sheets import Sheet
from methods.traffic.plan import Plan, Step
from methods.traffic.template import network_template

SPREADSHEET = {JSON: NetworkSource, MULTIPART: NetworkUpload}
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


class StreetRankingApi(APIView):
    @documented(
        "Участки улиц по убыванию выброса, с разбивкой по режимам движения; без substance — по всем веществам",
        response=StreetRanking,
        query=["substance", "page"],
        also=OR_JOB,
    )
    def get(self, request: Request, pk: int) -> Response:
        inventory = fetch(request, Inventory.objects, pk)
        if job := results_refresh(user_of(request), inventory):
            return accepted(job)
        ranking, paginator = Ranking(inventory, request.GET.get("substance") or None), PageNumberPagination()
        paginator.page_size = 100
        places: Any = ranking.places
        response = paginator.get_paginated_response(
            ranking.sections(paginator.paginate_queryset(places, request) or [])
        )
        response.data |= {
            "substance": ranking.substance,
            "total_t": ranking.total_t,
            "period_totals_t": ranking.period_totals,
        }
        return response


class NetworkTemplateApi(APIView):
    @documented("Шаблон XLSX с нынешними участками улиц и их потоками", response=XLSX_FILE)
    def get(self, request: Request, pk: int) -> HttpResponse:
        inventory = fetch(request, Inventory.objects, pk)
        entries = list(services.street_sites(inventory).values_list("entry", flat=True))
        name = f"Улицы — {inventory.facility.enterprise.name[:80]}, {inventory.year}.xlsx"
        return download(network_template(entries, inventory.conditions), name, XLSX)


class NetworkPreviewApi(APIView):
    @documented(
        "Проверить таблицу участков и потоков: что добавится и что заменится", SPREADSHEET, NetworkPreview
    )
    def post(self, request: Request, pk: int) -> Response:
        return FLOW.previewed(request, pk)


class NetworkImportApi(APIView):
    @documented(
        "Загрузить таблицу целиком или не загружать вовсе; 202 с job, если она велика",
        SPREADSHEET,
        NetworkSummary,
        also=OR_JOB,
    )
    def post(self, request: Request, pk: int) -> Response:
        return FLOW.confirmed(request, pk)


def _read(user: User, inventory: Inventory, sheets: Sequence[Sheet], given: NetworkSource) -> Plan:
    return services.network_plan(inventory, sheets)


def _preview(inventory: Inventory, plan: Plan) -> dict[str, Any]:
    sections = [_section(step, inventory.conditions) for step in plan.steps]
    return _summary(plan) | {"sections": sections, "digest": services.plan_digest(plan)}


def _save(user: User, inventory: Inventory, plan: Plan, given: NetworkSource) -> Job | dict[str, Any]:
    return services.network_import(user, inventory, plan, given.digest) or _summary(plan)


FLOW = ImportFlow(Inventory.objects, NetworkSource, NetworkSource, _read, _preview, _save)


def _summary(plan: Plan) -> dict[str, Any]:
    counts = Counter(step.action for step in plan.steps)
    return {
        **{"added": counts["add"], "replaced": counts["replace"], "unchanged": counts["keep"]},
        "warnings": [finding.as_data() for finding in plan.warnings],
    }


def _section(step: Step, conditions: Conditions) -> dict[str, Any]:
    changes = site_changes(step.old, step.entry, conditions) if step.old and step.action == "replace" else ()
    return {
        "action": step.action,
        "row": step.row,
        "code": site_code(site_key(step.entry)),
        "name": step.entry.get("name", ""),
        "flows": len(groups_of(step.entry)),
        "changes": [change._asdict() for change in changes],
    }
