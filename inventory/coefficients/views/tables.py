"""A table as the method prints it, and one row of it in the drawer."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from inventory.accounts.access import user_of
from inventory.coefficients.access import edition_seen, table_in
from inventory.coefficients.inputs import RowRemoval, row_model
from inventory.coefficients.models import CellCheck, Proposal
from inventory.coefficients.services.checks import checks_in_force, may_check
from inventory.web.pages import api_form, page_of
from inventory.web.records import search_key
from methods.core import tables
from methods.core.builtin import builtin_edition
from methods.core.numbers import significant
from methods.core.reference import FETCHED, Reference, substance_options
from methods.core.tables import BASES, Row, Table
from methods.editions import rules
from methods.editions.editing import column_title
from methods.editions.layout import Section, sections
from methods.editions.places import Place
from methods.models import Edition

_ROWS_ON_A_PAGE = 300


def matching_rows(table: Table, query: str) -> list[str]:
    """The rows that have every word, in their own text or in the table's title."""
    words = search_key(query).split()

    def matches(key: str, row: Row) -> bool:
        columns = (f"{table.column_title(column)} {cell.printed_table}" for column, cell in row.cells.items())
        text = search_key(table.title, key if len(table.row_fields) == 1 else "", row.title, *columns)
        return all(word in text for word in words)

    return [key for key, row in table.rows.items() if not words or matches(key, row)]


def row_facts(name: str, row: Row) -> list[str]:
    """The attributes that an admin may set, in words."""
    declared = rules.OPEN[name].attributes if name in rules.OPEN else {}
    values = ((part, row.attributes.get(attribute)) for attribute, part in declared.items())
    facts = [f"{part.title}: {(part.choices or {}).get(value, value)}" for part, value in values if value]
    return facts + ([f"Источник: {row.attributes['source']}"] if "source" in row.attributes else [])


def table_page(request: HttpRequest, pk: int, table: str) -> HttpResponse:
    edition, query = edition_seen(request, pk), request.GET.get("q", "")
    found, content = table_in(edition, table), edition.load()
    checks = checks_in_force(content, user_of(request).organisation_id)
    page = page_of(request, matching_rows(found, query), _ROWS_ON_A_PAGE)
    extra = request.GET.getlist("column")
    laid_out = sections(content, table, page, to_edit=edition.is_draft, extra=extra)
    cells = [cell for row in found.rows.values() for cell in row.cells.values()]
    context = {
        "edition": edition,
        "name": table,
        "table": found,
        "query": query,
        "page": page,
        "sections": [(section, _lines(content, table, section, checks)) for section in laid_out],
        "sources": Counter((cell.basis, cell.source) for cell in cells).most_common(),
        "extra": extra,
    }
    return render(
        request, "coefficients/table.html", context | (_editing(edition, table) if edition.is_draft else {})
    )


def _lines(
    content: tables.Edition, name: str, section: Section, checks: Mapping[str, CellCheck]
) -> list[Any]:
    lines, titles = [], [column_title(content, name, column) for column in section.columns]
    for key in section.rows:
        row, allowed = content.row(name, key), set(rules.allowed_columns(content, name, key))
        needed = rules.needed_columns(content, name, key)
        places = [Place(name, key, column) for column in section.columns]
        cells = [
            {
                "key": at.key,
                "column": at.column,
                "column_title": title,
                **_shown(row.cells.get(at.column), checks.get(at.key)),
            }
            | {"allowed": at.column in allowed, "needed": at.column in needed}
            for at, title in zip(places, titles, strict=True)
        ]
        code = key if name == rules.SUBSTANCES and key.isdigit() else ""
        units = {cell.unit for cell in row.cells.values()}
        unit = units.pop() if len(units) == 1 and section.names_units_by_row else ""
        title = row.title.rpartition(", ")[0] if section.is_of_one_mode else row.title
        lines.append({"key": key, "title": f"{code} {title}".strip(), "unit": unit, "cells": cells})
    return lines


def _shown(cell: tables.Cell | None, check: CellCheck | None) -> dict[str, str]:
    if cell is None:
        return {}
    notes = [f"сверено: {check}" if check else BASES[cell.basis], cell.source]
    notes += [f"напечатано: {cell.misprint}"] if cell.misprint else []
    return {
        "text": significant(cell.value),
        "value": repr(cell.value),
        "typed": repr(cell.value).removesuffix(".0").replace(".", ","),
        "misprint": cell.misprint,
        "tone": "checked" if check else cell.basis,
        "tip": ". ".join(filter(None, notes)),
    }


def _editing(draft: Edition, name: str) -> dict[str, Any]:
    context: dict[str, Any] = {}
    if name in rules.OPEN:
        address, done = reverse("api-edition-rows", args=[draft.pk, name]), "Добавлено. Заполните значения"
        page = reverse("edition-table", args=[draft.pk, name])
        form = api_form(row_model(name, is_new=True), address, "Добавить", done=done, next=page)
        context |= {"new_row": form, "noun": rules.OPEN[name].noun}
    if name in rules.BY_SUBSTANCE:
        context["substances"] = [
            {"value": key, "title": option.title, "facts": option.facts}
            for key, option in substance_options(Reference(draft.load())).items()
            if FETCHED not in option.facts
        ]
    return context


def row_drawer(request: HttpRequest, pk: int, table: str) -> HttpResponse:
    edition, user, key = edition_seen(request, pk), user_of(request), request.GET.get("row", "")
    found, content = table_in(edition, table), edition.load()
    if key not in found.rows:
        raise Http404
    places = [Place(table, key, column) for column in found.rows[key].cells]
    keys, checks = [place.key for place in places], checks_in_force(content, user.organisation_id)
    proposals = list(Proposal.objects.visible_to(user).waiting().filter(cell__in=keys))
    history = CellCheck.objects.visible_to(user).standing().filter(cell__in=keys)
    lapsed = {check.cell: check for check in history if check.cell not in checks}
    cells = [
        content.describe_cell(*place)
        | {
            "check": (check := checks.get(place.key)),
            "may_withdraw": check and check.may_be_withdrawn_by(user),
            "lapsed": lapsed.get(place.key),
            "builtin": (shipped := place.cell(builtin_edition())),
            "differs": shipped != place.cell(content),
            "proposals": [proposal for proposal in proposals if proposal.cell == place.key],
        }
        for place in places
    ]
    context = {
        **{
            "edition": edition,
            "name": table,
            "table": found,
            "key": key,
            "row": found.rows[key],
            "cells": cells,
        },
        "facts": row_facts(table, found.rows[key]),
        "may_check": may_check(user) and not edition.is_draft,
        "chosen": request.GET.get("column", ""),
    }
    return render(
        request,
        "coefficients/row.html",
        context | (_row_forms(edition, table, key) if edition.is_draft else {}),
    )


def _row_forms(draft: Edition, name: str, key: str) -> dict[str, Any]:
    forms, row, declared = {}, draft.load().row(name, key), rules.OPEN.get(name)
    if declared and (declared.titled or declared.attributes):
        model = row_model(name, is_new=False)
        known = {**row.attributes, "row": key, "title": row.title, "source": ""}
        value = {field: known[field] for field in model.model_fields if known.get(field)}
        address = reverse("api-edition-rows", args=[draft.pk, name])
        forms["describe"] = api_form(model, address, "Сохранить строку", method="PUT", value=value)
    if rules.is_removable(name, key):
        address = reverse("api-edition-row-removal", args=[draft.pk, name])
        forms["remove"] = api_form(
            RowRemoval, address, "Удалить строку", value={"row": key}, done="Строка удалена"
        )
    return forms
