from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.access import fetch, user_of
from inventory.accounts.models import User
from inventory.crosschecks import recalculating
from inventory.crosschecks.comparing import Comparison
from inventory.crosschecks.explaining import compare
from inventory.crosschecks.inputs import ClaimsInput, Recalculation, ReportSource, ReportUpload
from inventory.crosschecks.loading import reports_load
from inventory.crosschecks.models import Crosscheck
from inventory.crosschecks.planning import ReportPlan, report_plan
from inventory.crosschecks.reading import ReportFile, sent_reports
from inventory.crosschecks.replies import ReportPreview, ReportSummary, report_preview, report_summary
from inventory.crosschecks.services import crosscheck_save
from inventory.imports.flow import ImportFlow
from inventory.sources.api.sites import SiteSerializer
from inventory.sources.models import Inventory, Site
from inventory.web.api import JSON, MULTIPART, body, documented, versioned, versioned_body
from inventory.web.replies import Listed

REPORTS = {JSON: ReportSource, MULTIPART: ReportUpload}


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


class ReportPreviewApi(APIView):
    @documented(
        "Прочитать отчёты другой программы: какие таблицы найдены и что загрузится", REPORTS, ReportPreview
    )
    def post(self, request: Request, pk: int) -> Response:
        return FLOW.previewed(request, pk)


class ReportImportApi(APIView):
    @documented(
        "Загрузить результаты из отчётов как готовые данные или заявленные цифры", REPORTS, ReportSummary
    )
    def post(self, request: Request, pk: int) -> Response:
        return FLOW.confirmed(request, pk)


def _read(user: User, inventory: Inventory, files: Sequence[ReportFile], given: ReportSource) -> ReportPlan:
    as_claims = given.into == "claims" if given.into else user.is_regulator
    return report_plan(inventory, files, given, as_claims=as_claims)


def _save(user: User, inventory: Inventory, plan: ReportPlan, given: ReportSource) -> dict[str, Any]:
    return report_summary(reports_load(user, inventory, plan.files, given, as_claims=plan.as_claims))


FLOW = ImportFlow(
    Inventory.objects,
    ReportSource,
    ReportSource,
    _read,
    lambda _, plan: report_preview(plan),
    _save,
    sent_reports,
)


class RecalculationApi(APIView):
    @documented("Новый расчёт рядом с готовыми данными того же источника", response=Listed[Comparison])
    def get(self, request: Request, pk: int) -> Response:
        site = fetch(request, Site.objects, pk)
        old = recalculating.old_figures(site)
        rows = recalculating.beside_old_figures(site, old) if old else []
        return Response({"results": [asdict(row) for row in rows]})

    @documented(
        "Начать пересчёт участка с готовыми данными: пустой вариант", Recalculation, SiteSerializer, 201
    )
    def post(self, request: Request, pk: int) -> Response:
        site = fetch(request, Site.objects, pk)
        given = body(request, Recalculation, site.inventory.conditions)
        draft = recalculating.recalculation_start(user_of(request), site, given.type)
        return Response(SiteSerializer(draft).data, status=201)


class RecalculationAcceptApi(APIView):
    @documented(
        "Взять этот вариант в итоги вместо готовых данных; они остаются вариантом", response=SiteSerializer
    )
    def post(self, request: Request, pk: int) -> Response:
        site = recalculating.recalculation_accept(user_of(request), fetch(request, Site.objects, pk))
        return Response(SiteSerializer(site).data)
