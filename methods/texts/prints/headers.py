"""Which of our columns each printed column is."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from methods.texts.prints.labels import COLUMN_ROLES, Item, Mark, Role
from methods.texts.prints.layouts import Path, Shape
from methods.texts.text import Line

Names = frozenset[str]
Column = list[Path]  # ours: none for a column that we lack, two for one that is printed for both


@dataclass
class Header:
    in_order: list[Column]  # for rows that are only a run of values; empty if the order is in doubt
    by_place: dict[int, Column]  # for rows of `width` cells; empty if the header has no such cells
    width: int


def is_heading(item: Item) -> bool:
    return bool(item.named("over", *COLUMN_ROLES))


def read_header(items: Sequence[Item], lines: Sequence[Line], shape: Shape) -> Header:
    labels = [item for item in items if is_heading(item) and item.cell is not None]
    width = len(lines[labels[-1].line].cells) if labels else 0
    return Header(_in_order(items, shape), _by_place(labels, lines, shape) if labels else {}, width)


def _ours(marks: set[Mark], shape: Shape) -> Column:
    depth = sum(any(role == level for role, _ in marks) for level in COLUMN_ROLES)
    return [
        path
        for path in shape.columns
        if len(path) == depth and marks.issuperset(zip(COLUMN_ROLES, path, strict=False))
    ]


def _by_place(labels: list[Item], lines: Sequence[Line], shape: Shape) -> dict[int, Column]:
    """By the cells above each column. Where merges are lost, a heading covers the blanks to its right."""
    rows = [at for at in sorted({item.line for item in labels}) if sum(map(bool, lines[at].cells)) > 1]
    if not rows or len({len(lines[at].cells) for at in rows}) > 1:
        return {}
    merged = any(lines[at].from_left for at in rows)
    above: dict[int, list[Item]] = {}
    edges: set[int] = set()
    for at in rows:
        line = lines[at]
        edges |= {index for index, cell in enumerate(line.own_cells) if cell}
        for item in (item for item in labels if item.line == at):
            index = item.cell or 0
            above.setdefault(index, []).append(item)
            while (index := index + 1) < len(line.cells) and (
                index in line.from_left if merged else index not in edges
            ):
                above.setdefault(index, []).append(item)
    if 0 in above and shape.cells.keys() != {()} and not shape.declared.loose and len(shape.columns) > 1:
        return {}  # a row of headings has slid left, over the rows' labels
    return {index: _column(items, shape) for index, items in sorted(above.items())}


def _column(items: list[Item], shape: Shape) -> Column:
    if any(len({item.named(role) for item in items if item.named(role)}) > 1 for role in COLUMN_ROLES):
        return []
    return _ours({mark for item in items for mark in item.marks}, shape)


def _in_order(items: Sequence[Item], shape: Shape) -> list[Column]:
    """From the order of the headings alone. Every column must then be divided alike."""
    tops = _tops(items, shape)
    if not tops:
        return []
    if all(len(path) == 1 for path in shape.columns):
        return [_ours({("column", name) for name in top}, shape) for top in tops]
    middle, lowest = (_repeated(items, role, len(tops)) for role in COLUMN_ROLES[1:])
    divided = {path[1] for path in shape.columns if len(path) > 2}
    if not middle or (divided and not lowest):
        return []
    paths = [
        (top, names, last)
        for top in tops
        for names in middle
        for last in (lowest if names & divided else [frozenset()])
    ]
    return [
        _ours({(role, name) for role, own in zip(COLUMN_ROLES, path, strict=True) for name in own}, shape)
        for path in paths
    ]


def _tops(items: Sequence[Item], shape: Shape) -> list[Names]:
    places = [at for at, item in enumerate(items) if item.named("column")]
    last = {items[at].marks: at for at in places}
    places = [at for at in places if last[items[at].marks] == at or not _is_in_prose(items, at)]
    runs = [list(run) for _, run in groupby(places, lambda at: items[at].marks)]
    if len(runs) > len(last) or len({len(run) for run in runs}) > 1:
        return []
    order = {items[run[0]].named("column"): run[0] for run in runs}
    for at, item in enumerate(items):
        if item.named("over") and _stands_in_line(items, at):
            under = {name for name, over in shape.over.items() if over in item.named("over")}
            order |= {names: at for names in order if names & under}
    return sorted(order, key=order.__getitem__)


def _is_in_prose(items: Sequence[Item], at: int) -> bool:
    before, after = items[max(at - 1, 0)], items[min(at + 1, len(items) - 1)]
    return (before.kind == "word" and before.touches(items[at])) or (
        after.kind == "word" and items[at].touches(after)
    )


def _stands_in_line(items: Sequence[Item], at: int) -> bool:
    """Whether a heading over several columns is among its neighbours. A PDF may give it before them all."""
    near = [item for item in items[max(at - 1, 0) : at + 2] if item.named("column") or item.kind == "blank"]
    lines = [item.line for item in items if item.named("column")]
    return any(item.line == items[at].line or lines.count(item.line) == 1 for item in near)


def _repeated(items: Sequence[Item], role: Role, times: int) -> list[Names]:
    names = [item.named(role) for item in items if item.named(role)]
    once = names[: len(names) // times]
    distinct = [own for own, _ in groupby(once)]
    return distinct if once * times == names and len(set(distinct)) == len(distinct) else []
