"""An inventory's used cells in the book's grids, to tick on the screen or on a printed sheet."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from inventory.accounts.access import fetch, user_of
from inventory.coefficients import usage
from inventory.coefficients.grids import grids_of, heading_rows
from inventory.coefficients.models import Print, Proposal
from inventory.coefficients.services.checks import inventory_checks_in_force, may_check
from inventory.coefficients.services.corrections import correction_counts
from inventory.sources.models import Inventory
from inventory.sources.views.inventories import inventory_context
from methods.core import tables
from methods.core.numbers import fixed
from methods.editions.layout import printed_title
from methods.texts import BookTable

Shown = dict[str, Any]
_PRINTS_LISTED = 5


def _used(inventory: Inventory) -> list[usage.UsedCell] | None:
    weights = usage.usage_at_hand(inventory)
    if weights is None:
        return None
    return usage.used_cells(inventory, weights, inventory_checks_in_force(inventory))


def _counts(inventory: Inventory, used: list[usage.UsedCell]) -> Shown:
    corrections = correction_counts(inventory, {cell.place.key for cell in used})
    return {"counts": usage.check_counts(used), "corrections": corrections}


def check_count(request: HttpRequest, pk: int) -> HttpResponse:
    inventory = fetch(request, Inventory.objects, pk)
    used = _used(inventory)
    context = {"inventory": inventory} | ({} if used is None else _counts(inventory, used))
    return render(request, "coefficients/count.html", context)


def inventory_checks(request: HttpRequest, pk: int) -> HttpResponse:
    context, user = _with_grids(request, pk), user_of(request)
    if "counts" not in context and not context["recomputing"]:
        context["job"] = usage.usage_job(user, context["inventory"])
    prints = Print.objects.visible_to(user).defer("found")[:_PRINTS_LISTED]
    return render(
        request, "coefficients/checks.html", context | {"may_check": may_check(user), "prints": prints}
    )


def check_sheet(request: HttpRequest, pk: int) -> HttpResponse:
    return render(request, "coefficients/sheet.html", _with_grids(request, pk))


def _with_grids(request: HttpRequest, pk: int) -> Shown:
    """Within a table the order is always the book's."""
    context = inventory_context(request, pk)
    inventory, shows_all, as_book = context["inventory"], bool(request.GET.get("all")), "order" in request.GET
    context |= {
        "edition": inventory.edition,
        "shows_all": shows_all,
        "other_order": None if as_book else "book",
    }
    used = None if context["recomputing"] else _used(inventory)
    if used is None:
        return context
    waiting = Proposal.objects.waiting().filter(organisation=user_of(request).organisation_id).order_by("pk")
    content, proposed = inventory.conditions.edition, dict(waiting.values_list("cell", "value"))
    lines = {
        cell.place.key: _line(
            content, cell, context["standing"].total_t + sum(context["standing"].apart_t.values())
        )
        | {"proposed": proposed.get(cell.place.key)}
        for cell in used
        if shows_all or cell.is_open
    }
    grids = [_shown(grid, lines) for grid in grids_of(content, lines)]
    ordered = grids if as_book else sorted(grids, key=lambda grid: -grid["percent"])
    return context | _counts(inventory, used) | {"grids": ordered}


def _line(content: tables.Edition, used: usage.UsedCell, total_t: float) -> Shown:
    percent = 100 * used.tonnes / total_t if total_t else 0.0
    standing = f"Сверено: {used.check}" if used.check else tables.BASES[used.cell.basis].capitalize()
    return {
        "used": used,
        "percent": percent,
        "column_title": content.tables[used.place.table].column_title(used.place.column),
        "tip": ". ".join(filter(None, (used.cell.unit, f"Вес {fixed(round(percent, 2), 2)} %", standing))),
        # A tick vouches for the edition's value, which a corrected cell does not show.
        "may_tick": not used.check and used.cell.basis != "corrected",
    }


def _shown(grid: BookTable, lines: Mapping[str, Shown]) -> Shown:
    rows = [_row(row.title, [lines[key] if key else None for key in row.cells]) for row in grid.rows]
    cells = [cell for row in rows for cell in row["cells"] if cell]
    units = {cell["used"].cell.unit for cell in cells}
    return {
        "key": grid.key,
        "title": f"{printed_title(grid.number)}. {grid.title}" if grid.number else grid.title,
        "unit": min(units) if len(units) == 1 else "",
        "method": grid.method,
        "headings": heading_rows(grid.columns),
        "rows": rows,
        "percent": max(cell["percent"] for cell in cells),
        "is_open": any(row["is_open"] for row in rows),
    }


def _row(title: str, cells: Sequence[Shown | None]) -> Shown:
    return {"title": title, "cells": cells, "is_open": any(cell and cell["may_tick"] for cell in cells)}
