from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from inventory.accounts.access import fetch, user_of
from inventory.crosschecks.comparing import Comparison
from inventory.crosschecks.explaining import compare
from inventory.crosschecks.models import Crosscheck
from inventory.crosschecks.sheet import claims_sheet
from inventory.sources.models import Inventory
from inventory.sources.views.inventories import inventory_context
from inventory.web.errors import ConflictError
from inventory.web.pages import shows_refusal
from methods.core.findings import InputError


def crosscheck(request: HttpRequest, pk: int) -> HttpResponse:
    context = inventory_context(request, pk)
    inventory, standing = context["inventory"], context["standing"]
    if standing.sites and not (context["recomputing"] or standing.errors):
        saved = Crosscheck.of(inventory)
        try:
            sheet, rows = claims_sheet(saved), compare(inventory, saved.given)
        except (InputError, ConflictError) as refusal:
            context["refusal"] = refusal
        else:
            sheet |= {"url": reverse("api-claims", args=[pk]), "readonly": not user_of(request).can_edit}
            context |= _comparison(rows) | {"sheet": sheet}
    return render(request, "crosschecks/crosscheck.html", context)


@shows_refusal
def crosscheck_comparison(request: HttpRequest, pk: int) -> HttpResponse:
    inventory = fetch(request, Inventory.objects, pk)
    rows = compare(inventory, Crosscheck.of(inventory).given, request.GET.get("source"))
    return render(request, "crosschecks/comparison.html", _comparison(rows) | {"inventory": inventory})


def _comparison(rows: list[Comparison]) -> dict[str, Any]:
    by_source: dict[str, list[Comparison]] = {}
    for row in rows:
        by_source.setdefault(row.source_id, []).append(row)
    return {"sources": list(map(_block, by_source.values())), "differing": sum(row.differs for row in rows)}


def _block(rows: list[Comparison]) -> dict[str, Any]:
    """A source's rows. Each cause is said once, and where there are several the rows point to theirs."""
    causes = list(dict.fromkeys(row.cause for row in rows if row.cause))
    marks = {cause: number for number, cause in enumerate(causes, 1) if len(causes) > 1}
    return {
        "id": rows[0].source_id,
        "title": rows[0].source,
        "rows": [(row, marks.get(row.cause or "")) for row in rows],
        "causes": [(marks.get(cause), cause) for cause in causes],
        "is_unsought": any(row.differs and not row.cause for row in rows),
        "is_unchecked": any(row.unchecked_cells for row in rows),
    }
