"""Run as a script by `workbooks`: a workbook on stdin, its cells or a refusal as JSON on stdout."""

import contextlib
import datetime
import io
import json
import math
import sys
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

MAX_MEMORY_BYTES = 2**30


def _limit_memory() -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError):  # a lower ceiling is already in force
            resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY_BYTES, MAX_MEMORY_BYTES))


def _cell(value: object) -> str | float:
    if isinstance(value, bool):
        return "да" if value else "нет"
    if isinstance(value, int | float) and math.isfinite(value):
        return float(value)
    if isinstance(value, datetime.date):
        return f"{value.day:02}.{value.month:02}.{value.year}"
    return str(value)


def _sheets(content: bytes, cells_left: int) -> list[Any]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = []
    for index, about in enumerate(book.sheets_metadata):
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_index(index)
            last_row, last_column = sheet.end or (0, 0)
            cells_left -= (last_row + 1) * (last_column + 1)
            if cells_left < 0:
                raise MemoryError
            rows = [list(map(_cell, row)) for row in sheet.to_python(skip_empty_area=False)]
            sheets.append([about.name, rows, about.visible != SheetVisibleEnum.Visible])
    return sheets


def _answer(max_cells: int, max_bytes: int) -> bytes:
    try:
        text = json.dumps(
            {"sheets": _sheets(sys.stdin.buffer.read(), max_cells)}, ensure_ascii=False
        ).encode()
    except PasswordError:
        return b'{"refused": "encrypted"}'
    except CalamineError as fault:
        return b'{"refused": "too_large"}' if "limit exceeded" in str(fault) else b'{"refused": "damaged"}'
    except MemoryError:
        return b'{"refused": "too_large"}'
    return text if len(text) <= max_bytes else b'{"refused": "too_large"}'


if __name__ == "__main__":
    _limit_memory()
    sys.stdout.buffer.write(_answer(int(sys.argv[1]), int(sys.argv[2])))
