"""What a section prints for each cell of one declared table."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from methods.core.tables import Table
from methods.texts.prints.groups import shared_labels
from methods.texts.prints.headers import Names
from methods.texts.prints.items import read_items
from methods.texts.prints.labels import Item, find_labels
from methods.texts.prints.layouts import Path, Shape
from methods.texts.prints.narrowing import narrowing_words
from methods.texts.prints.rows import PrintedRow, read_rows
from methods.texts.prints.sections import Section, fits
from methods.texts.prints.tokens import Token, fold, squeeze
from methods.texts.prints.units import contradict, is_scaled, stated_units, unit_of
from methods.texts.text import Line

_NUMERATOR = fold("числител")


@dataclass(frozen=True)
class Found:
    row: Path
    column: Path
    token: Token
    line: Line
    agrees: bool


@dataclass
class Reading:
    shape: Shape
    section: Section
    header: Sequence[Line]
    found: list[Found] = field(default_factory=list)
    rows: dict[Path, list[Line]] = field(default_factory=dict)  # in the print's order
    extra: list[Sequence[Line]] = field(default_factory=list)
    uneven: list[Line] = field(default_factory=list)  # rows whose values do not fit the header
    lacking: list[tuple[Token, Line]] = field(default_factory=list)  # values in cells that we leave empty
    objections: list[str] = field(default_factory=list)  # why values were left out

    @property
    def agreeing(self) -> int:
        return sum(found.agrees for found in self.found)


def read_section(section: Section, tokens: Sequence[Token], shape: Shape, table: Table) -> Reading | None:
    """None if the section is not this table."""
    lines = section.lines
    body = read_rows(read_items(tokens, shape), lines, shape)
    if not body.rows:
        return None
    first = body.rows[0].lines[0]
    if not fits(shape.declared, squeeze(section.intro) + section.lead(first)) and not fits(
        shape.declared, section.lead(first)
    ):
        return None
    reading = Reading(shape, section, lines[:first])
    groups = shared_labels(body, shape) if shape.is_grouped else [frozenset[str]()] * len(body.rows)
    upside_down = bool(shape.pairs) and _is_upside_down(tokens, shape)
    for row, group in zip(body.rows, groups, strict=True):
        own = lines[row.lines.start : row.lines.stop]
        paths = [path for path in (*shape.cells, *shape.pairs) if _is_row(path, row, group, shape)]
        if row.values is None:
            reading.uneven.append(own[-1])
        elif not paths and any(item.tokens[0].value and not item.tokens[0].unsure for _, item in row.values):
            reading.extra.append(own)
        for path in paths:
            halves = shape.pairs.get(path, [path])[:: -1 if upside_down else 1]
            for half, ours in enumerate(halves):
                if ours in shape.cells:
                    reading.rows.setdefault(ours, []).extend(own)
                    _compare(reading, table, ours, row, half if path in shape.pairs else None)
    return reading if reading.rows else None


def without_contradicted(reading: Reading, table: Table) -> Reading:
    """Without the values that the print's own words or units give to something else."""
    shape, section = reading.shape, reading.section
    header = "\n".join([section.intro, *(line.text for line in reading.header)])
    if words := narrowing_words(section, header, shape):
        note = (
            f"В заголовке ({section.lines[0].place}) есть «{words}», а у нашей таблицы такого условия нет. "
            "Числа не засчитаны: если это та же таблица, сверьте её вручную"
        )
        return replace(reading, found=[], lacking=[], objections=[note])
    units = {
        (row, column): table.rows[key].cells[at].unit
        for row, cells in shape.cells.items()
        for column, (key, at) in cells.items()
    }
    expected = set(map(unit_of, {*units.values(), *shape.declared.other_units}))
    above, scaled = stated_units(header), is_scaled(header)
    beside = {row: stated_units("\n".join(line.text for line in own)) for row, own in reading.rows.items()}
    kept, objections = [], []
    for found in reading.found:
        unit = units[found.row, found.column]
        if scaled or any(
            contradict(stated, unit_of(unit), expected) for stated in (above, beside[found.row])
        ):
            objections.append(
                f"В таблице ({section.lines[0].place}) указана другая единица, чем у нас ({unit or 'без единицы'}). "
                "Такие числа не засчитаны: сверьте их вручную"
            )
        else:
            kept.append(found)
    return replace(reading, found=kept, objections=objections)


def _is_row(path: Path, row: PrintedRow, group: Names, shape: Shape) -> bool:
    if not shape.is_grouped:
        return not path or path[0] in row.label
    if len(path) == 1:
        return path[0] in group and group == row.group and not row.label
    return path[0] in group and path[1] in row.label


def _compare(reading: Reading, table: Table, ours: Path, row: PrintedRow, half: int | None) -> None:
    cells = reading.shape.cells[ours]
    if half is not None and not any(len(item.tokens) == 2 for _, item in row.values or ()):
        return  # nothing says which of the two rows is printed
    for columns, item in row.values or ():
        for token in _value(item, half, reading.shape.declared.part):
            line = reading.section.lines[token.line]
            for column in columns:
                if column in cells:
                    value = table.rows[cells[column][0]].cells[cells[column][1]].value
                    agrees = token.value is not None and math.isclose(token.value, value, rel_tol=1e-12)
                    reading.found.append(Found(ours, column, token, line, agrees))
                elif token.value:
                    reading.lacking.append((token, line))


def _value(item: Item, half: int | None, part: int) -> Iterator[Token]:
    """The cell's value, unless it holds anything unexpected."""
    tokens = item.tokens
    if item.kind != "value" or len(tokens) > 2 or tokens[0].glue:
        return
    if any(token.unsure or token.kind == "link" for token in tokens):
        return
    if len(tokens) == 1:
        yield from tokens[: part != 2]
    elif tokens[1].glue == "(":
        yield from tokens[part - 1 : part] if part else ()
    elif half is not None:
        yield tokens[half]


def _is_upside_down(tokens: Sequence[Token], shape: Shape) -> bool:
    """Whether a note puts the second row of a pair in the numerator."""
    start = next((at for at, token in enumerate(tokens) if token.text.startswith(_NUMERATOR)), None)
    if start is None:
        return False
    first, second = (path[-1] for path in next(iter(shape.pairs.values())))
    end = next(
        (at for at in range(start, len(tokens)) if re.match("знаменател", tokens[at].shown)), start + 20
    )
    named = find_labels(tokens[start:end], [("row", first), ("row", second)], ())
    return next((second in item.named("row") for item in named if item.marks), False)
