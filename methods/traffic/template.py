"""The XLSX template of a network, filled with the sections that there are."""

import io
import sys
from collections.abc import Iterator, Sequence
from typing import Any

from methods.core.inventory import groups_of
from methods.core.inventory_file import site_key
from methods.core.numbers import MONTHS
from methods.core.reference import Reference
from methods.traffic.columns import COLUMNS, KEY, Column
from methods.traffic.entries import Entry
from methods.traffic.reader import Values
from methods.traffic.values import surfaces

_HEAD = {"bold": True, "text_wrap": True, "valign": "vcenter", "align": "center", "border": 1}
_REQUIRED_FILL, _OPTIONAL_FILL = "#BFDDD8", "#F1F4F3"
_WIDTHS = {"name": 44, "flow": 26, "surface": 22, "number": 9, "variant": 9}
_WIDTH = 15
_ABOUT = (
    "Одна строка — один поток: направление или время суток. Потоки с одним номером участка образуют участок. "
    "Зелёные столбцы обязательны. Доли заполняют по типам одной градации, в сумме 100. "
    "Ненужные столбцы можно удалить, а остальные переставить."
)


def network_template(entries: Sequence[Entry], reference: Reference) -> bytes:
    import xlsxwriter

    rows = [row for entry in entries for row in _rows(entry, reference)]
    columns = [c for c in COLUMNS if c.name not in ("area", "shop") or any(row[c.name] != 1 for row in rows)]
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Сеть")
        _write_headings(book, sheet, columns, reference)
        for number, row in enumerate(rows, 1):
            for index, column in enumerate(columns):
                _write_cell(sheet, number, index, row.get(column.name))
        _write_notes(book, columns)
    return output.getvalue()


def _rows(entry: Entry, reference: Reference) -> Iterator[Values]:
    """The entry may be a draft, with anything in its inputs."""
    inputs, month = entry["inputs"], entry["inputs"].get("month")
    surface = reference.cached(surfaces).get(str(inputs.get("surface", "good")))
    section = {
        **inputs,
        **dict(zip(KEY, site_key(entry), strict=True)),
        "name": entry.get("name"),
        "surface": surface.title if surface else inputs.get("surface"),
        "month": MONTHS[month - 1] if type(month) is int and 1 <= month <= 12 else month,
    }
    if not groups_of(entry):
        yield section
    for flow in groups_of(entry):
        mix = flow["mix_percent"] if isinstance(flow.get("mix_percent"), dict) else {}
        simultaneous = "да" if flow.get("simultaneous") else "нет"
        yield {**flow, **mix, **section, "flow": flow.get("name"), "simultaneous": simultaneous}


def _write_cell(sheet: Any, row: int, column: int, value: Any) -> None:
    if isinstance(value, int | float) and abs(value) <= sys.float_info.max:
        sheet.write_number(row, column, value)
    elif isinstance(value, str) and value:
        # XlsxWriter takes text between <r> and </r> for markup. The reader drops the space again.
        sheet.write_string(row, column, f"{value} " if value.endswith("</r>") else value)


def _write_headings(book: Any, sheet: Any, columns: Sequence[Column], reference: Reference) -> None:
    lists = {
        "surface": [option.title for option in reference.cached(surfaces).values()],
        "month": list(MONTHS),
        "simultaneous": ["да", "нет"],
    }
    for index, column in enumerate(columns):
        fill = _REQUIRED_FILL if column.required else _OPTIONAL_FILL
        sheet.write_string(0, index, column.heading, book.add_format({**_HEAD, "bg_color": fill}))
        sheet.set_column(index, index, _WIDTHS.get(column.name, _WIDTH))
        if column.name in lists:
            rule = {"validate": "list", "source": lists[column.name], "error_type": "information"}
            sheet.data_validation(1, index, sheet.xls_rowmax - 1, index, rule)
    sheet.set_row(0, 48)
    sheet.freeze_panes(1, 2)


def _write_notes(book: Any, columns: Sequence[Column]) -> None:
    sheet = book.add_worksheet("Пояснения")
    sheet.set_column(0, 0, 34)
    sheet.set_column(1, 1, 80)
    sheet.merge_range(0, 0, 0, 1, _ABOUT, book.add_format({"text_wrap": True, "valign": "top"}))
    sheet.set_row(0, 52)
    for row, column in enumerate(columns, 1):
        sheet.write_row(row, 0, [column.heading, column.hint])
