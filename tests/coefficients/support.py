import io
from decimal import Decimal
from itertools import zip_longest

import openpyxl

from methods.core.builtin import builtin_edition
from methods.editions.editing import Edit, with_edits
from methods.editions.places import Place
from methods.models import Edition
from methods.texts import book_layout
from tests.support import run_jobs

# 6.1 g/km: what `driveway()` reads for CO in a warm year.
CO = "vehicle_factors:truck|cis|4|diesel|run:CO|warm"
IN_PRINT = {"book": "Методика НИИАТ, 1998", "page": "17"}


def edited(edition, values):
    return with_edits(edition, [Edit(Place.of(key), value, "Книга") for key, value in values.items()])


def value_in(pk, key):
    cell = Place.of(key).cell(Edition.objects.get(pk=pk).load())
    return cell and cell.value


def set_cells(admin, draft, values, **options):
    cells = [{"cell": key, "value": value, "was": value_in(draft, key)} for key, value in values.items()]
    return admin.post("api-edition-cells", draft, body={"source": "Книга, с. 5", "cells": cells}, **options)


def draft_with(admin, values=None, title="Исправленная"):
    draft = admin.post("api-editions", body={"title": title})["id"]
    if values:
        set_cells(admin, draft, values)
    return draft


def publish(admin, draft, status=None, **body):
    admin.post("api-edition-impact", draft)
    run_jobs()
    review = admin.get("api-edition-changes", draft)["review"]
    admin.post("api-edition-publish", draft, body={"review": review, **body}, status=status)
    return draft


def retyped(workbook, lines):
    """`lines` gives a value and a source by a cell's key. An unknown key becomes a new line."""
    book = openpyxl.load_workbook(io.BytesIO(workbook))
    rows = {row[8].value: row for row in book.active.iter_rows(min_row=2)}
    for key, (value, source) in lines.items():
        if key in rows:
            rows[key][4].value, rows[key][5].value = value, source
        else:
            book.active.append([None] * 4 + [value, source, None, None, key])
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def tick(who, edition, status=None, **what):
    return who.post(
        "api-edition-checks", edition, body={**IN_PRINT, **(what or {"cells": [CO]})}, status=status
    )


def propose(who, edition, value=6.3, status=None):
    return who.post(
        "api-edition-proposals", edition, body={**IN_PRINT, "cell": CO, "value": value}, status=status
    )


def paste_print(who, edition, text):
    job = who.post("api-edition-prints", edition, body={"text": text})["job"]
    run_jobs()
    return who.get("api-job", job)["result"]["print"]


def print_of(cells, changed=None):
    """Our own tables that have any of `cells`, as if pasted from a book. It proves nothing about the values."""
    edition, lines = builtin_edition(), []
    for table in book_layout(edition):
        if table.readable and set(cells) & {key for row in table.rows for key in row.cells}:
            lines += [f"Таблица {table.number}", table.title]
            indent = [""] * max(len(row.labels) for row in table.rows)
            for headings in zip_longest(*table.columns, fillvalue=""):
                lines.append("\t".join([*indent, *headings]))
            for row in table.rows:
                values = (
                    key and (changed or {}).get(key, Place.of(key).cell(edition).value) for key in row.cells
                )
                shown = (
                    "-" if value is None else f"{Decimal(str(value)):f}".replace(".", ",") for value in values
                )
                lines.append("\t".join([*row.labels, *indent[len(row.labels) :], *shown]))
    return "\n".join(lines)
