from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from inventory.accounts.access import fetch, user_of
from inventory.crosschecks.comparing import compare, our_sources
from inventory.crosschecks.inputs import MAX_CLAIMS, ClaimsInput
from inventory.crosschecks.models import Crosscheck
from inventory.sources.models import Inventory
from inventory.sources.services.results import inventory_outline
from inventory.sources.views.inventories import inventory_context
from inventory.web.errors import ConflictError
from inventory.web.pages import shows_refusal
from methods.core.findings import InputError
from methods.explaining.describe import describe_model
from methods.explaining.dossier import Dossier

# More rows than this are not offered ready-made: the reviewer adds those that the report has.
_OFFERED_ROWS = 400


def crosscheck(request: HttpRequest, pk: int) -> HttpResponse:
    context = inventory_context(request, pk)
    inventory, standing = context["inventory"], context["standing"]
    if standing.sites and not (context["recomputing"] or standing.errors):
        try:
            dossier, saved = inventory_outline(inventory), Crosscheck.of(inventory)
        except (InputError, ConflictError) as refusal:
            context["refusal"] = refusal
        else:
            context |= _comparison(dossier, saved) | {"sheet": _sheet(request, dossier, saved)}
    return render(request, "crosschecks/crosscheck.html", context)


def _sheet(request: HttpRequest, dossier: Dossier, saved: Crosscheck) -> dict[str, Any]:
    sources = our_sources(dossier)
    description = describe_model(ClaimsInput, saved.inventory.conditions)
    source_field = next(field for field in description["fields"][-1]["fields"] if field["name"] == "source")
    options = [{"value": uid, "title": title} for uid, (title, _) in sources.items()]
    source_field |= {"kind": "choice", "options": options, "hint": ""}
    ours = [{"source": uid, "substance": key} for uid, (_, emissions) in sources.items() for key in emissions]
    return {
        "url": reverse("api-claims", args=[saved.inventory_id]),
        "description": description,
        "value": {"claims": ours[:_OFFERED_ROWS], **saved.claimed},
        "version": saved.version,
        "limit": MAX_CLAIMS,
        "readonly": not user_of(request).can_edit,
    }


def _comparison(dossier: Dossier, saved: Crosscheck) -> dict[str, Any]:
    rows = compare(dossier, saved.given)
    return {"rows": rows, "differing": sum(row.differs for row in rows)}


@shows_refusal
def crosscheck_comparison(request: HttpRequest, pk: int) -> HttpResponse:
    inventory = fetch(request, Inventory.objects, pk)
    context = _comparison(inventory_outline(inventory), Crosscheck.of(inventory))
    return render(request, "crosschecks/comparison.html", context | {"inventory": inventory})
