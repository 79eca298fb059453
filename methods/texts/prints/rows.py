"""The printed rows of a section: their labels, and their values under our columns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, takewhile

from methods.texts.prints.headers import Column, Header, Names, is_heading, read_header
from methods.texts.prints.labels import Item
from methods.texts.prints.layouts import Shape
from methods.texts.prints.tokens import fold
from methods.texts.text import Line

_PROSE_WORDS = 16  # more words than this between two rows end the table
_HEADER_WORDS = 150
_NOTE = fold("примечани")

UNKNOWN: Names = frozenset({""})  # a label that is not ours


@dataclass
class PrintedRow:
    lines: range
    values: list[tuple[Column, Item]] | None  # None if they could not be put under the columns
    label: Names = frozenset()
    group: Names = frozenset()  # the shared label that stands between this row and the one before
    in_line: bool = False  # that label starts the row's own line
    earlier_group: Names = frozenset()  # another one before it, which can only belong to the rows above


@dataclass
class Body:
    rows: list[PrintedRow] = field(default_factory=list)
    last_group: Names = frozenset()  # the shared label after the last row


def read_rows(items: list[Item], lines: Sequence[Line], shape: Shape) -> Body:
    return _listed(items, shape) if shape.declared.listed else _Reader(lines, shape).read(items)


def _listed(items: list[Item], shape: Shape) -> Body:
    """A value, then the labels of all the rows that have it."""
    body, value = Body(), None
    start = next((at for at, item in enumerate(items) if item.named("row")), 0)
    for at in range(max(start - 1, 1), len(items)):
        item, after = items[at], items[at + 1 : at + 2]
        if item.kind == "value" and items[at - 1].tokens[-1].line < item.line:
            value = item
        elif item.named("row") and value is None:
            break
        elif item.named("row") and value:
            # Words right after a name, as in «Коми (кроме …)», make it another row.
            narrowed = after and after[0].kind == "word" and after[0].tokens[0].shown.islower()
            label = UNKNOWN if narrowed else item.named("row")
            body.rows.append(
                PrintedRow(range(item.line, item.tokens[-1].line + 1), [(shape.columns, value)], label)
            )
    return body


class _Reader:
    def __init__(self, lines: Sequence[Line], shape: Shape) -> None:
        self.lines, self.shape, self.declared = lines, shape, shape.declared
        self.body = Body()
        self.header: Header | None = None
        self.header_words: set[str] = set()
        self.gap: list[Item] = []  # what has been read since the last row
        self.run: list[Item] = []
        self.ended = False

    def read(self, items: list[Item]) -> Body:
        for _, line in groupby(items, lambda item: item.line):
            own = list(line)
            if own[0].cell is not None:
                self._end_run(None)
            if own[0].cell is None or not self._take_placed(own):
                for item in own:
                    self._take(item)
                if own[0].cell is not None:
                    self._end_line(own[0].line)
            if self.ended:
                break
        self._end_run(None)
        self._label_previous()
        self.body.last_group = self._leading_group()
        return Body() if self._labels_trail() else self.body

    def _labels_trail(self) -> bool:
        """Whether labels follow their values, so that each row would take that of the row before."""
        last = takewhile(lambda item: item.kind in ("label", "blank"), self.gap)
        unlabelled = bool(self.body.rows) and self.body.rows[0].label <= UNKNOWN
        return unlabelled and any(item.named("row") for item in last)

    def _end_line(self, line: int) -> None:
        """What follows the values in a row of cells says nothing of the next row."""
        self._end_run(None)
        if self.body.rows and self.body.rows[-1].lines[-1] == line and not self.declared.label_after:
            self.gap = []

    def _take(self, item: Item) -> None:
        if item.kind in ("value", "blank"):
            self.run.append(item)
        else:
            self._end_run(item)
            self.gap.append(item)
            self.ended |= len(self.gap) > 5 * _HEADER_WORDS

    def _pending_header(self) -> tuple[Header | None, int]:
        """The header that the next row stands under, and where in the gap it ends."""
        names = {item.marks for item in self.gap if item.named("column")}
        if len(names) < min(2, len(self.shape.columns)):
            return self.header, 0
        end = max(at for at, item in enumerate(self.gap) if is_heading(item)) + 1
        return read_header(self.gap, self.lines, self.shape), end

    def _take_placed(self, items: list[Item]) -> bool:
        """A row whose cells stand under the header's."""
        if not any(item.kind == "value" for item in items):
            return False
        header, end = self._pending_header()
        if (
            not header
            or not any(header.by_place.values())
            or len(self.lines[items[0].line].cells) != header.width
        ):
            return False
        cells = {cell: list(own) for cell, own in groupby(items, lambda item: item.cell)}
        alone = {cell: own[0] for cell, own in cells.items() if len(own) == 1 and own[0].kind == "value"}
        values = [(column, alone[cell]) for cell, column in header.by_place.items() if cell in alone]
        if not values:
            return False
        # A heading over several values is divided in a way that we do not know.
        taken = [path for column, _ in values for path in column]
        values = [([path for path in column if taken.count(path) == 1], item) for column, item in values]
        first = min(cell for cell, column in header.by_place.items() if column)
        # Numbers after the labels are in columns that we lack. One before them may be a shared label.
        labelled = [item.cell or 0 for item in items if item.named("row", "group") and self.shape.is_grouped]
        skipped = {cell for cell in alone if (cell or 0) > max(labelled, default=-1)}
        self.gap += [item for item in items if (item.cell or 0) < first and item.cell not in skipped]
        self._add(header, end, values, items)
        self.gap = [item for item in items if (item.cell or 0) > first and self.declared.label_after]
        self.gap = [item for item in self.gap if item.kind != "value"]
        return True

    def _end_run(self, following: Item | None) -> None:
        run, self.run = self.run, []
        if self.ended or not any(item.kind == "value" for item in run):
            self.gap += run
            return
        header, end = self._pending_header()
        count = len(header.in_order) if header else 0
        # A number with words after it is part of a label or of a sentence.
        in_prose = following is not None and following.kind == "word" and run[-1].touches(following)
        if in_prose and run[0].line < run[-1].line:
            self.run = [item for item in run if item.line < run[-1].line]
            rest = run[len(self.run) :]
            self._end_run(None)
            self.gap += rest
            return
        for part in _by_lines(run, count):
            cells = None if in_prose else self._fitted(part, count)
            size = sum(item.kind == "value" for item in part)
            labelled = any(item.named("row", "group") for item in self.gap[end:])
            if self.declared.loose and count == 1:
                labelled = any(item.named("row") for item in self.gap[end:])
            if header and cells and (labelled or count > 1 or (self.body.rows and not self.declared.loose)):
                self._add(header, end, list(zip(header.in_order, cells, strict=False)), part)
            elif header and size > 2:
                self._add(header, end, None, part)
            else:
                self.gap += part
                continue
            self.gap, end = [], 0

    def _fitted(self, run: list[Item], count: int) -> list[Item] | None:
        """The run as one cell for each column, if there is only one way to lay it out."""
        filled = [at for at, item in enumerate(run) if item.kind == "value"]
        core = run[filled[0] : filled[-1] + 1]
        if len(core) == count or (self.declared.short and len(core) == 1 and count):
            return core
        if len(core) < count and (len(run) == count or (filled[0] == 0 and len(run) > count)):
            return run[:count]
        stacked = _stacked(core) if self.declared.pair and len(core) <= 2 * count else []
        return stacked if count and len(stacked) == count else None

    def _add(
        self, header: Header, end: int, values: list[tuple[Column, Item]] | None, run: list[Item]
    ) -> None:
        self._label_previous()
        if self.ended or not self._goes_on(end):
            self.ended = True
            return
        self.header = header
        shared = self._leading_group() if end else frozenset()
        gap = [item for item in self.gap[end:] if item.kind != "blank"]
        if end or self._turns_page(run):
            gap = _without_lead(gap)
        labels = [item.named("row") for item in gap if item.named("row")]
        groups = [item.named("group") for item in gap if item.named("group")]
        row = PrintedRow(range((gap or run)[0].line, run[-1].line + 1), values)
        row.label = UNKNOWN if len(labels) > 1 else labels[0] if labels else frozenset()
        groups = list(dict.fromkeys(filter(None, (shared, *groups))))
        row.group = UNKNOWN if len(groups) > 2 else groups[-1] if groups else frozenset()
        row.earlier_group = groups[0] if len(groups) == 2 else frozenset()
        row.in_line = any(
            item.named("group")
            and item.line == run[0].line
            and self.lines[item.line].text.startswith(item.tokens[0].shown)
            for item in gap
        )
        if any(not item.named("row", "group") for item in gap):
            self._doubt(row, gap)
        self.body.rows.append(row)

    def _doubt(self, row: PrintedRow, gap: list[Item]) -> None:
        """Words that are in no label may name another row, or start another group of rows."""
        if self.declared.loose:
            first = next((item for item in gap if item.kind != "value"), gap[0])
            row.group = row.group or (frozenset() if first.named("row") else UNKNOWN)
        elif self.shape.is_grouped:
            row.group = UNKNOWN
        else:
            row.label = UNKNOWN

    def _turns_page(self, run: list[Item]) -> bool:
        rows = self.body.rows
        return bool(rows) and self.lines[rows[-1].lines[-1]].page != self.lines[run[0].line].page

    def _goes_on(self, end: int) -> bool:
        """Whether the gap leaves the next row in this table. A repeated header may bring no new words."""
        words = [item.tokens[0].text for item in self.gap if item.kind == "word"]
        if not self.body.rows:
            self.header_words = set(words)
            return len(words) < _HEADER_WORDS
        repeated = [item.tokens[0].text for item in self.gap[:end] if item.kind == "word"]
        new = [word for word in words if not end or word not in self.header_words]
        return (
            self.header_words.issuperset(repeated)
            and len(new) <= _PROSE_WORDS * (2 if self.declared.loose else 1)
            and not any(word.startswith(_NOTE) for word in new)
        )

    def _label_previous(self) -> None:
        """Gives the last row the label that is printed after its value."""
        first = next((item for item in self.gap if item.kind != "blank"), None)
        if self.declared.label_after and self.body.rows and first and first.named("row"):
            row = self.body.rows[-1]
            if not row.label:
                row.label, row.lines = first.named("row"), range(row.lines[0], first.line + 1)
                first.kind, first.marks = "blank", frozenset()

    def _leading_group(self) -> Names:
        if not self.body.rows:
            return frozenset()
        leading = takewhile(lambda item: item.kind == "blank" or item.named("group"), self.gap)
        groups = [item.named("group") for item in leading if item.marks]
        return groups[0] if len(groups) == 1 else frozenset()


def _without_lead(gap: list[Item]) -> list[Item]:
    """Without the end of a header or of a page: the words on the lines before the first label."""
    first = next((at for at, item in enumerate(gap) if item.named("row", "group")), len(gap))
    if first == len(gap):
        return [item for item in gap if item.line == gap[-1].line]
    return gap if first and gap[first - 1].line == gap[first].line else gap[first:]


def _by_lines(run: list[Item], count: int) -> Iterator[list[Item]]:
    """Parts a run where its lines are whole rows, and leaves out page numbers between them."""
    parts = [list(own) for _, own in groupby(run, lambda item: item.line)]
    whole = [part for part in parts if len(part) > 1 or not part[0].is_integer]
    if count > 2 and len(parts[0]) == count and all(len(part) >= count for part in whole):
        yield from (part for part in whole if any(item.kind == "value" for item in part))
    else:
        yield run


def _stacked(run: list[Item]) -> list[Item]:
    """Cells whose two values are printed one above the other."""
    cells, rest = [], list(run)
    while rest:
        item = rest.pop(0)
        if item.tokens[0].kind == "number":
            if not rest or rest[0].tokens[0].kind != "number":
                return []
            lower = rest.pop(0)
            if lower.line == item.line and sum(o.line == item.line for o in run) > 2:
                return []
            item = Item("value", item.tokens + lower.tokens)
        cells.append(item)
    return cells
