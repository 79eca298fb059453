"""An inventory's used cells, and moving one inventory or all of them to another edition."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from inventory.accounts.access import fetch, require_owner, user_of
from inventory.coefficients import moving, usage
from inventory.coefficients.access import target_edition
from inventory.coefficients.models import Proposal
from inventory.coefficients.preview import preview_of
from inventory.coefficients.services.checks import inventory_checks_in_force, may_check
from inventory.coefficients.services.corrections import correction_counts
from inventory.sources.models import Inventory
from inventory.sources.views.inventories import inventory_context
from inventory.web.pages import page_of
from methods.core import tables
from methods.editions.layout import printed_title
from methods.explaining.comparison import FigureChange
from methods.models import Edition

_TABLES_ON_A_PAGE, _SITES_LISTED = 12, 30


def _used(request: HttpRequest, inventory: Inventory) -> list[usage.UsedCell] | None:
    weights = usage.usage_at_hand(inventory)
    if weights is None:
        return None
    checks = inventory_checks_in_force(inventory)
    return usage.used_cells(inventory, weights, checks)


def _counts(inventory: Inventory, used: list[usage.UsedCell]) -> dict[str, Any]:
    corrections = correction_counts(inventory, {cell.place.key for cell in used})
    return {"counts": usage.check_counts(used), "corrections": corrections}


def check_count(request: HttpRequest, pk: int) -> HttpResponse:
    inventory = fetch(request, Inventory.objects, pk)
    used = _used(request, inventory)
    context = {"inventory": inventory} | ({} if used is None else _counts(inventory, used))
    return render(request, "coefficients/count.html", context)


def inventory_checks(request: HttpRequest, pk: int) -> HttpResponse:
    context, user = inventory_context(request, pk), user_of(request)
    inventory, shows_all = context["inventory"], bool(request.GET.get("all"))
    used = None if context["recomputing"] else _used(request, inventory)
    if used is not None:
        proposed = dict(
            Proposal.objects.waiting().filter(organisation=user.organisation_id).values_list("cell", "value")
        )
        shown = [cell for cell in used if shows_all or cell.is_open]
        groups = _by_printed_table(inventory.conditions.edition, shown, context["standing"].total_t, proposed)
        context |= {**_counts(inventory, used), "page": page_of(request, groups, _TABLES_ON_A_PAGE)}
    elif not context["recomputing"]:
        context["job"] = usage.usage_job(user, inventory)
    context |= {"edition": inventory.edition, "may_check": may_check(user), "shows_all": shows_all}
    return render(request, "coefficients/checks.html", context)


def _by_printed_table(
    content: tables.Edition, cells: list[usage.UsedCell], total_t: float, proposed: dict[str, float]
) -> list[dict[str, Any]]:
    """Tables, their rows and the rows' cells, each in the order of its heaviest cell."""
    groups: dict[tuple[str, str], dict[str, Any]] = {}
    for used in cells:
        place, table = used.place, content.tables[used.place.table]
        heading = {"name": place.table, "table": table, "printed": printed_title(used.cell.printed_table)}
        group = groups.setdefault((place.table, used.cell.printed_table), {**heading, "rows": {}})
        line = {
            "used": used,
            "column_title": table.column_title(place.column),
            "percent": 100 * used.tonnes / total_t if total_t else 0.0,
            "proposed": proposed.get(place.key),
        }
        group["rows"].setdefault(place.row, {"title": table.rows[place.row].title, "cells": []})[
            "cells"
        ].append(line)
    return list(groups.values())


def inventory_edition(request: HttpRequest, pk: int) -> HttpResponse:
    context, edition = inventory_context(request, pk), target_edition(request)
    context |= {"target": edition, "editions": Edition.objects.published(), "listed": f":{_SITES_LISTED}"}
    if edition.pk != context["inventory"].edition_id:
        preview = preview_of(context["inventory"], edition.load())
        changes = [change._replace(key=preview.substances[change.key].label) for change in preview.changes]
        context |= {"preview": preview, "changes": [*changes, preview.total]}
    return render(request, "coefficients/move.html", context)


def bulk_move(request: HttpRequest) -> HttpResponse:
    user, edition = require_owner(user_of(request)), target_edition(request)
    job = moving.bulk_move_job(user, edition)
    page = page_of(request, job.result["inventories"] if job and job.result else [])
    context = {
        "target": edition,
        "editions": Edition.objects.published(),
        "waiting": moving.open_inventories(user).exclude(edition=edition).count(),
        "job": job,
        "page": page,
        "rows": [(row, FigureChange("", row["before_t"], row["after_t"])) for row in page],
    }
    return render(request, "coefficients/bulk_move.html", context)
