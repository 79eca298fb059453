"""Prints our tables as copies of a method lay them out, for the benchmark and the tests."""

import io
import quopri
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from html import escape
from itertools import groupby
from typing import Any

import docx
import xlsxwriter

from methods.core.tables import Edition
from methods.texts import book_layout

# Neither is a grid of its own: one is a list in prose, and the other stands in brackets in another table.
_NOT_GRIDS = ("road_regions", "road_russian_factors")
_PAIRED = ("Б, карбюратор", "Б, впрыск")

Labels = tuple[str, ...]


@dataclass(frozen=True)
class Printed:
    key: str
    title: str
    columns: list[Labels]
    labels: list[Labels]
    values: list[list[str]]
    paired: bool = False  # two engines in one row, as 2,6/1,2
    repeat_at: int = 0  # the row before which the header comes again


@dataclass
class Box:
    text: str
    row: int
    column: int
    height: int = 1
    width: int = 1


Grid = list[list[Box]]  # by rows: the boxes that start in each
Block = str | Grid


def printed_tables(edition: Edition) -> list[Printed]:
    def shown(key: str | None) -> str:
        if key is None:
            return "-"
        table, rest = key.split(":", 1)
        value = edition.cell(table, *rest.rsplit(":", 1)).value
        return f"{Decimal(repr(value)).normalize():f}".replace(".", ",")

    return [
        Printed(
            table.key,
            table.title,
            list(table.columns),
            [row.labels for row in table.rows],
            [list(map(shown, row.cells)) for row in table.rows],
        )
        for table in book_layout(edition)
        if table.readable and table.table not in _NOT_GRIDS
    ]


def blocks(tables: Sequence[Printed], prose: Sequence[str] = ()) -> Iterator[Block]:
    for number, table in enumerate(tables, 1):
        yield from (*prose, f"Таблица {number}", table.title)
        rows = list(_rows(table))
        cut = table.repeat_at if table.repeat_at < len(rows) else 0
        if cut:
            yield from (_grid(table, rows[:cut]), f"Продолжение таблицы {number}")
        yield _grid(table, rows[cut:])
        if table.paired:
            yield "Примечание. В числителе — для двигателей с карбюратором, в знаменателе — с впрыском."


def _rows(table: Printed) -> Iterator[tuple[Labels, list[str]]]:
    rows = list(zip(table.labels, table.values, strict=True))
    while rows:
        labels, values = rows.pop(0)
        if table.paired and rows and labels[-1:] == _PAIRED[:1] and rows[0][0] == (*labels[:-1], _PAIRED[1]):
            both = zip(values, rows.pop(0)[1], strict=True)
            labels, values = (*labels[:-1], "Б"), ["-" if a == b == "-" else f"{a}/{b}" for a, b in both]
        yield labels, values


def _grid(table: Printed, rows: list[tuple[Labels, list[str]]]) -> Grid:
    depth, left = max(map(len, table.columns)), max(1, *map(len, table.labels))
    grid: Grid = [[] for _ in range(depth + len(rows))]
    grid[0] += [Box(text, 0, at, depth) for at, text in enumerate(("Наименование", "Тип")[:left])]
    for level in range(depth):
        paths = [path[: level + 1] for path in table.columns]
        for path, run in groupby(enumerate(table.columns), lambda column: paths[column[0]]):  # noqa: B023
            own = list(run)
            if len(path) > level:
                height = 1 if any(len(column) > len(path) for _, column in own) else depth - level
                grid[level].append(Box(path[level], level, left + own[0][0], height, len(own)))
    shared = None
    for at, (labels, values) in enumerate(rows, depth):
        texts = [*labels, *[""] * (left - len(labels)), *values]
        grid[at] = [Box(text, at, column) for column, text in enumerate(texts)]
        if left > 1 and shared and shared.text == texts[0]:
            shared.height += 1
            del grid[at][0]
        else:
            shared = grid[at][0]
    return grid


def _cells(grid: Grid) -> list[list[str]]:
    """With the merges lost."""
    width = max(box.column + box.width for row in grid for box in row)
    return [[next((b.text for b in row if b.column == at), "") for at in range(width)] for row in grid]


def _as_lines(content: Sequence[Block], table: Callable[[Grid], Iterator[str]]) -> str:
    return "\n".join(block if isinstance(block, str) else "\n".join(table(block)) for block in content)


def tabs(content: Sequence[Block]) -> str:
    return _as_lines(content, lambda grid: ("\t".join(row) for row in _cells(grid)))


def cell_to_a_line(content: Sequence[Block]) -> str:
    return _as_lines(content, lambda grid: (f"| {box.text}" for row in grid for box in row if box.text))


def drawn(content: Sequence[Block]) -> str:
    def table(grid: Grid) -> Iterator[str]:
        for at, row in enumerate(grid):
            covering = [b for above in grid[:at] for b in above if b.row + b.height > at]
            boxes = sorted([*row, *(replace(box, text="") for box in covering)], key=lambda box: box.column)
            yield "├" + "─" * 40 + "┤"
            yield "│" + "│".join(box.text.center(7 * box.width) for box in boxes) + "│"

    return _as_lines(content, table)


def spaced(content: Sequence[Block], shared: str) -> str:
    """A PDF's text, with a shared label `before`, `between` or `after` its rows."""

    def table(grid: Grid) -> Iterator[str]:
        lines = [
            " ".join(box.text for box in row if not (box.row >= grid[0][0].height and box.height > 1))
            for row in grid
        ]
        for box in (box for row in grid[grid[0][0].height :] for box in row if box.height > 1):
            if shared == "after":
                lines[box.row + box.height - 1] += f"\n{box.text}"
            else:
                at = box.row + (box.height // 2 if shared == "between" else 0)
                lines[at] = box.text + ("\n", " ")[box.height % 2] + lines[at]
        return iter(lines)

    return _as_lines(content, table)


def html(content: Sequence[Block]) -> str:
    def table(grid: Grid) -> str:
        rows = (
            "".join(f"<td rowspan={b.height} colspan={b.width}>{escape(b.text)}</td>" for b in row)
            for row in grid
        )
        return f"<table><tr>{'</tr><tr>'.join(rows)}</tr></table>"

    body = (f"<p>{escape(block)}</p>" if isinstance(block, str) else table(block) for block in content)
    return f"<html><body>{''.join(body)}</body></html>"


def mht(content: Sequence[Block]) -> bytes:
    return (
        b'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="part"\n\n--part\n'
        b"Content-Type: text/html\nContent-Transfer-Encoding: quoted-printable\n\n"
        + quopri.encodestring(html(content).encode("cp1251", "xmlcharrefreplace"))
        + b"\n--part--\n"
    )


def pdf(content: Sequence[Block]) -> bytes:
    from weasyprint import HTML

    style = (
        "<style>@page {size: A4 landscape; margin: 15mm; @bottom-center {content: counter(page)}}"
        "p {font-size: 12pt} td {font-size: 6pt; padding: 1pt 3pt} tr {break-inside: avoid}</style>"
    )
    return bytes(HTML(string=style + html(content)).write_pdf())


def _covering(grid: Grid) -> Iterator[list[tuple[Box, bool]]]:
    """Each row's boxes from the left, and whether each comes from above."""
    for at in range(len(grid)):
        boxes = [box for row in grid[: at + 1] for box in row if box.row + box.height > at]
        yield [(box, box.row < at) for box in sorted(boxes, key=lambda box: box.column)]


def rtf(content: Sequence[Block]) -> bytes:
    def text(plain: str) -> str:
        return "".join(letter if letter.isascii() else f"\\u{ord(letter)}?" for letter in plain)

    parts = []
    for block in content:
        if isinstance(block, str):
            parts.append(f"\\pard {text(block)}\\par")
            continue
        for row in _covering(block):
            edges = ("\\clvmrg" * below + f"\\cellx{600 * (box.column + box.width)}" for box, below in row)
            cells = (f"\\pard\\intbl {'' if below else text(box.text)}\\cell" for box, below in row)
            parts.append(f"\\trowd{''.join(edges)}{''.join(cells)}\\row")
    return ("{\\rtf1\\ansi\\ansicpg1251\n" + "\n".join(parts) + "}").encode()


def word(content: Sequence[Block]) -> bytes:
    document = docx.Document()
    for block in content:
        if isinstance(block, str):
            document.add_paragraph(block)
            continue
        table: Any = document.add_table(0, 1)._tbl  # merging through the library's cells is quadratic
        for row in _covering(block):
            line = table.add_tr()
            for box, below in row:
                cell = line.add_tc()
                cell.grid_span = box.width
                cell.vMerge = "continue" if below else "restart" if box.height > 1 else None
                cell.p_lst[0].add_r().text = "" if below else box.text
    document.save(file := io.BytesIO())
    return file.getvalue()


def workbook(content: Sequence[Block]) -> bytes:
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet, top = book.add_worksheet(), 0
        for block in content:
            grid = [[Box(block, 0, 0)]] if isinstance(block, str) else block
            for box in (box for row in grid for box in row):
                if box.height * box.width > 1:
                    corner = (top + box.row + box.height - 1, box.column + box.width - 1)
                    sheet.merge_range(top + box.row, box.column, *corner, "")
                sheet.write_string(top + box.row, box.column, box.text)
            top += len(grid)
    return file.getvalue()
