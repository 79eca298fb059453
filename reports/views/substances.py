"""The table of substances, which «Итоги» loads apart from itself."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from inventory.sources.views.inventories import inventory_context
from methods.core.substances import LIMITS
from methods.explaining.gross_period import period_unit
from reports.replies import PeriodSubstances
from reports.substance_table import SCOPES, chosen_scope, live_substance_tables
from reports.views.readiness import NOT_READY, when_ready


def substance_table(request: HttpRequest, pk: int) -> HttpResponse:
    context, scope = inventory_context(request, pk), chosen_scope(request.GET)
    tables = when_ready(live_substance_tables, context)
    if tables is None:
        return render(request, "web/refusal.html", {"refusal": NOT_READY})
    context |= {
        "scopes": SCOPES,
        "scope": scope,
        "periods": list(map(_laid_out, tables[scope]["periods"])),
        "difference": tables[scope]["form_2tp"],
    }
    return render(request, "reports/substance_table.html", context)


def _laid_out(period: PeriodSubstances) -> dict[str, Any]:
    """A column for each kind of limit that some substance has."""
    rows = period["substances"]
    kinds = [kind for kind in LIMITS if any(kind in row["limits"] for row in rows)]
    return {
        **period,
        "unit": period_unit(period["period"]),
        "limits": [LIMITS[kind] for kind in kinds] or ["ПДК (ОБУВ)"],
        "rows": [(row, [row["limits"].get(kind) for kind in kinds]) for row in rows],
    }
