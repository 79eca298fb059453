"""Gives each row the label that it shares with its neighbours, which may stand before, between or after them."""

from collections import Counter
from itertools import pairwise

from methods.texts.prints.headers import Names
from methods.texts.prints.layouts import Shape
from methods.texts.prints.rows import UNKNOWN, Body

_MAX_ROWS = 200  # of a table whose labels stand anywhere; the longest has 55


def shared_labels(body: Body, shape: Shape) -> list[Names]:
    rows = body.rows
    standing = [
        (at, group) for at, row in enumerate(rows) for group in (row.earlier_group, row.group) if group
    ]
    if not standing or standing[0][0] > 0 or any(row.earlier_group for row in rows):
        last = [(len(rows), body.last_group)] if body.last_group else []
        return _anywhere(body, standing + last)
    starts = [at for at, _ in standing] + [len(rows)]
    # A label in the middle of a single row stands before it, too.
    if starts[1] > 1 and sum(path[0] in standing[0][1] for path in shape.cells) == 1:
        return _anywhere(body, standing)
    labels: list[Names] = []
    for (start, end), (_, group) in zip(pairwise(starts), standing, strict=True):
        labels += [group if _is_group(body, start, end) else UNKNOWN] * (end - start)
    return _anywhere(body, standing) if _strays(body, labels, shape) > 1 else labels


def _strays(body: Body, groups: list[Names], shape: Shape) -> int:
    """The rows that we have, but under another shared label: a sign that labels do not stand before their rows."""
    count = 0
    for row, group in zip(body.rows, groups, strict=True):
        ours = {path[0] for path in shape.cells if path[-1] in row.label}
        count += bool(ours) and group != UNKNOWN and not ours & group
    return count


def _is_group(body: Body, start: int, end: int) -> bool:
    """No row's own label comes twice in a group."""
    counts = Counter(row.label for row in body.rows[start:end] if row.label and row.label != UNKNOWN)
    return max(counts.values(), default=1) == 1


def _anywhere(body: Body, standing: list[tuple[int, Names]]) -> list[Names]:
    """Tries every cut of the rows into groups that each touch their label. A row must fall alike in all."""
    count = len(body.rows)
    if count > _MAX_ROWS or not standing:
        return [UNKNOWN] * count
    steps: list[list[tuple[int, int]]] = []
    starts = {0}
    for index, (at, group) in enumerate(standing):
        inside = at < count and body.rows[at].in_line and body.rows[at].group == group
        ends = range(at + inside, standing[index + 1][0] + 1) if index + 1 < len(standing) else [count]
        steps.append(
            [(start, end) for start in starts for end in ends if start < end and _is_group(body, start, end)]
        )
        starts = {end for _, end in steps[-1]}
    possible: list[set[Names]] = [set() for _ in range(count)]
    reached = {count}
    for step, (_, group) in zip(reversed(steps), reversed(standing), strict=True):
        taken = [(start, end) for start, end in step if end in reached]
        for at in {at for start, end in taken for at in range(start, end)}:
            possible[at].add(group)
        reached = {start for start, _ in taken}
    return [groups.pop() if len(groups) == 1 else UNKNOWN for groups in possible]
