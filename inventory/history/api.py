from typing import Any

from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.access import fetch, find, require_editor, user_of
from inventory.history.figures import Balance, change_data, changes_data
from inventory.history.inputs import Reversion
from inventory.history.query_string import asked_other, asked_runs, asked_site
from inventory.history.replies import HistoryEntry, InventoryComparison, Variants
from inventory.history.services import site_revert
from inventory.history.timeline import Entry, entries_of
from inventory.history.variants import Variant, compare_variants
from inventory.history.years import SiteChange, compare_inventories, site_details
from inventory.jobs.api import accepted
from inventory.sources.api.sites import SiteSerializer
from inventory.sources.models import Inventory, Site
from inventory.sources.services.results import results_refresh
from inventory.web.api import OR_JOB, body, documented
from inventory.web.replies import Page
from methods.explaining.comparison import Change


class _Pages(PageNumberPagination):
    page_size = 100

    def of(self, request: Request, items: Any) -> list[Any]:
        return self.paginate_queryset(items, request) or []


def _inputs(changes: list[Change]) -> list[dict[str, str]]:
    return [change._asdict() for change in changes]


def _site(site: Site) -> dict[str, Any]:
    facts = {
        "errors": site.error_count,
        "outdated": site.is_outdated,
        "period": site.period,
        "own_t": site.total_t,
    }
    return {"id": site.pk, "number": site.number, "variant": site.variant, "name": site.name, **facts}


def _balance(balance: Balance | None) -> dict[str, Any]:
    if balance is None:
        return {"gross_t": None, "total_t": None}
    return {"gross_t": changes_data(balance.changes), "total_t": change_data(balance.total)}


def _entry(entry: Entry) -> dict[str, Any]:
    first, last = entry.first, entry.last
    return {
        "first_row": first.pk,
        "last_row": last.pk,
        "saves": entry.saves,
        "started_at": first.at,
        "at": last.at,
        "user": last.user and str(last.user),
        "subject": last.subject,
        "title": last.title,
        "action": last.action_title,
        "site": entry.site and entry.site.pk,
        "changes": _inputs(entry.changes),
    }


def _variant(variant: Variant) -> dict[str, Any]:
    maxima = changes_data(variant.maxima) if variant.tonnes or variant.period_differs else None
    return (
        _site(variant.site)
        | {"inputs": _inputs(variant.inputs), "max_g_s": maxima, "period_differs": variant.period_differs}
        | _balance(variant.tonnes)
    )


def _site_change(change: SiteChange) -> dict[str, Any]:
    pair = change.pair
    return {
        "before": pair.old and _site(pair.old),
        "after": pair.new and _site(pair.new),
        "inputs": _inputs(change.inputs),
        "total_t": None if pair.has_errors or pair.period_differs else change_data(pair.total),
        "period_differs": pair.period_differs,
        "causes_t": change.causes and change.causes._asdict(),
        "gross_t": changes_data(change.tonnes),
        "max_g_s": changes_data(change.maxima),
    }


class HistoryApi(APIView):
    @documented(
        "История инвентаризации; every_save=1 не объединяет правки",
        response=Page[HistoryEntry],
        query=["site", "every_save"],
    )
    def get(self, request: Request, pk: int) -> Response:
        inventory, pages = fetch(request, Inventory.objects, pk), _Pages()
        runs = pages.of(request, asked_runs(request, inventory, asked_site(request, inventory)))
        return pages.get_paginated_response([_entry(entry) for entry in entries_of(inventory, runs)])


class SiteRevertApi(APIView):
    @documented("Вернуть участок, в том числе удалённый, к состоянию из истории", Reversion, SiteSerializer)
    def post(self, request: Request, pk: int) -> Response:
        user = user_of(request)
        site = find(Site.objects.visible_to(user) | Site.objects.visible_to(user, deleted=True), pk)
        return Response(
            SiteSerializer(site_revert(require_editor(user), site, body(request, Reversion))).data
        )


class VariantsApi(APIView):
    @documented("Варианты участка в сравнении с основным", response=Variants)
    def get(self, request: Request, pk: int) -> Response:
        base, others = compare_variants(fetch(request, Site.objects, pk))
        return Response({"base": _site(base), "variants": [_variant(variant) for variant in others]})


class ComparisonApi(APIView):
    @documented(
        "Сравнение с другой инвентаризацией предприятия; 202 с job, пока идёт пересчёт",
        response=InventoryComparison,
        query=["with", "page"],
        also=OR_JOB,
    )
    def get(self, request: Request, pk: int) -> Response:
        inventory, pages = fetch(request, Inventory.objects, pk), _Pages()
        other = asked_other(request, inventory)
        for side in (inventory, other):
            if job := results_refresh(user_of(request), side):
                return accepted(job)
        found = compare_inventories(inventory, other)
        sites = [_site_change(change) for change in site_details(found, pages.of(request, found.pairs))]
        return Response(
            {
                "before": found.before.pk,
                "after": found.after.pk,
                "has_errors": found.has_errors,
                "has_outdated": found.has_outdated,
                "conditions": _inputs(found.conditions),
                **_balance(found.tonnes),
                "period": found.period,
                "other_periods": {
                    p: _balance(each) for p, each in found.periods.items() if p != found.period
                },
                "incomparable_sites": found.incomparable,
                "sites": pages.get_paginated_response(sites).data,
            }
        )
