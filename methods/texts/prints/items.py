"""A section as labels, stray words and printed cells, for one declared table."""

from collections.abc import Sequence
from itertools import groupby

from methods.texts.prints.labels import Item, find_labels, unlabelled
from methods.texts.prints.layouts import Shape
from methods.texts.prints.tokens import Token


def read_items(tokens: Sequence[Token], shape: Shape) -> list[Item]:
    items = find_labels(tokens, shape.marks, shape.filler)
    items = [item for item in items if not item.marks or any(role != "filler" for role, _ in item.marks)]
    items = _cells(_numeric_headings(items))
    if shape.declared.numbered:
        items = _without_ordinals(items, has_labels=any(shape.cells))
    return _without_numbering(items)


def _numeric_headings(items: list[Item]) -> list[Item]:
    """A bare number heads a column only among others that do."""
    kept = []
    for numeric, run in groupby(items, lambda item: item.is_integer and bool(item.named("column"))):
        own = list(run)
        is_value = numeric and len({item.marks for item in own}) < 3
        kept += [unlabelled(item.tokens) for item in own] if is_value else own
    return kept


def _cells(items: list[Item]) -> list[Item]:
    """Joins the values that are printed in one cell."""
    cells: list[Item] = []
    for item in items:
        last = cells[-1] if cells else None
        if last and item.kind == last.kind == "value" and _share_cell(last, item):
            last.tokens += item.tokens
        else:
            cells.append(item)
    return cells


def _share_cell(last: Item, item: Item) -> bool:
    if item.cell is not None or last.cell is not None:
        return last.touches(item)
    return bool(item.tokens[0].glue) or "link" in (item.tokens[0].kind, last.tokens[-1].kind)


def _without_ordinals(items: list[Item], has_labels: bool) -> list[Item]:
    """Without the numbers before the rows' labels, if most rows have one."""
    labels = [
        at
        for at, item in enumerate(items)
        if at > 1 and (item.named("row") if has_labels else item.kind == "word")
    ]
    ordinals = {
        at - 1
        for at in labels
        if items[at - 1].kind == "value"
        and items[at - 1].is_integer
        and len(items[at - 1].tokens[0].shown) < 3
        and not items[at - 2].touches(items[at - 1])
    }
    if has_labels and 2 * len(ordinals) <= len(labels):
        return items
    return [item for at, item in enumerate(items) if at not in ordinals]


def _without_numbering(items: list[Item]) -> list[Item]:
    """Without the row under a header that numbers the columns."""
    kept: list[Item] = []
    for is_value, run in groupby(items, lambda item: item.kind == "value"):
        own = list(run)
        counts = [item.tokens[0].shown for item in own] == [str(n + 1) for n in range(len(own))]
        if not (is_value and counts and len(own) > 2 and not (kept and kept[-1].named("group", "row"))):
            kept += own
    return kept
