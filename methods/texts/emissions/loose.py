"""Reads a table that has only words: a PDF's, or one copied as plain text."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from methods.crosscheck.figures import read_printed
from methods.texts.emissions.headings import (
    CODE_HEADING,
    HEADER_LINES,
    NOTHING,
    SOURCE_HEADING,
    SUBSTANCE_HEADING,
    UNIT_HEADINGS,
    RawRow,
    code_in,
    has_heading,
    is_figure,
    is_number,
    one_of_each,
)
from methods.texts.text import Line, Span

_OTHER_UNIT = re.compile(
    r"(?<![а-яё])(?:[мк]г|г|м[3³])\s*/\s*[а-яё]+|%|(?<![а-яё/])мин(?![а-яё])", re.IGNORECASE
)


@dataclass
class Loose:
    """Rows of words, as in a PDF: a row may run over several lines, and a blank cell leaves no trace."""

    top: int
    units: list[tuple[str, Span | None]]
    figures: dict[str, int]
    has_sources: bool
    doubts: list[str] = field(default_factory=list)

    def read(self, lines: Sequence[Line], *, is_whole: bool) -> RawRow | None:
        """None while more lines may complete the row."""
        source, code, words = row_start(lines[0], has_sources=self.has_sources) or ("", "", [])
        words = [*words, *(word for line in lines[1:] for word in words_of(line))]
        numbers = _trailing_numbers(words)
        title = " ".join(words[: len(words) - len(numbers)])
        sure = [word for word in numbers if not word.isdecimal() or word == "0"]
        is_counted = len(sure) == len(self.units)
        in_order = {name: sure[at] for name, at in self.figures.items()} if is_counted else None
        if not lines[-1].spans and len(numbers) == len(self.units) > len(UNIT_HEADINGS):
            in_order = {name: numbers[at] for name, at in self.figures.items()}
        # Among many columns, a count of numbers may be right by chance, so their places come first.
        if in_order and (len(self.units) == len(UNIT_HEADINGS) or not lines[-1].spans):
            return RawRow(code, title, in_order, source)
        placed = self._by_position(lines, numbers)
        if placed and all(placed.values()):
            return RawRow(code, title, placed, source)
        return RawRow(code, title, in_order or placed, source) if is_whole else None

    def _by_position(self, lines: Sequence[Line], numbers: Sequence[str]) -> dict[str, str] | None:
        """Each figure must stand under its own unit, and under no other."""
        cells = [cell for line in lines if line.spans for cell in zip(line.cells, line.spans, strict=True)]
        cells = cells[-len(numbers) :]
        if [cell for cell, _ in cells] != numbers:
            return None
        under = [[cell for cell, span in cells if unit and _overlap(span, unit)] for _, unit in self.units]
        figures = {name: " ".join(under[at]) for name, at in self.figures.items()}
        placed = sum(map(len, under))
        is_sure = all(len(column) <= 1 for column in under) and placed <= len(cells)
        return figures if is_sure and (all(figures.values()) or placed == len(cells)) else None


def ends_row(started: Sequence[Line], line: Line) -> bool:
    """Whether words follow the row's figures."""
    numbers = [word for word in _trailing_numbers(words_of(started[-1])) if not code_in(word)[0]]
    has_figures = any(map(is_figure, numbers)) or (len(numbers) > 1 and bool(started[-1].spans))
    return has_figures and _trailing_numbers(words := words_of(line)) != words


def _overlap(first: Span, second: Span) -> bool:
    return first[0] < second[1] and second[0] < first[1]


def words_of(line: Line) -> list[str]:
    text = re.sub(r"(?<=\d) (?=[⁻⁰¹²³⁴-⁹])", "", line.text).replace("|", " ")
    return re.sub(r"(?<=\d)\s*([·∙⋅×xх*])\s*(?=10\^?[-−–⁻⁰¹²³⁴-⁹])", r"\1", text).split()


def _trailing_numbers(words: Sequence[str]) -> list[str]:
    at = len(words)
    while at and (is_number(words[at - 1]) or NOTHING.fullmatch(words[at - 1])):
        at -= 1
    return list(words[at:])


def row_start(line: Line, *, has_sources: bool) -> tuple[str, str, list[str]] | None:
    """The source, the code and the other words of a line that starts a row. The name may precede the code."""
    words, source = words_of(line), ""
    codes = [at for at, word in enumerate(words) if re.fullmatch(r"[\[(]?\d{4}[\])]?[*⁰¹²³⁴-⁹]*", word)]
    if has_sources and words and words[0].isdecimal() and len(words[0]) <= 4 and (codes and codes[-1] > 0):
        source, codes = words[0], [at for at in codes if at]
    elif not codes and words and re.fullmatch(r"\d{3}", words[0]) and any(map(is_figure, words[1:])):
        codes = [0]
    numbers = _trailing_numbers(words)
    for at in codes:
        is_first = all(re.fullmatch(r"\d{1,2}\.?", word) for word in words[bool(source) : at]) and at <= 2
        if is_first or source or (at >= len(words) - len(numbers) - 1 and any(map(is_figure, numbers))):
            before = (
                [] if is_first or (source and at < len(words) - len(numbers)) else words[bool(source) : at]
            )
            return source, code_in(words[at])[0], [*before, *words[at + 1 :]]
    return None


def loose_under(above: Sequence[Line]) -> Loose | None:
    start = max(len(above) - HEADER_LINES, 0)
    coded = [at for at in range(start, len(above)) if CODE_HEADING.search(above[at].text)]
    named = [
        at
        for at in range(start, len(above))
        if SUBSTANCE_HEADING.search(above[at].text) and has_heading(above[at])
    ]
    if not coded and not named:
        return None
    top = (coded or named)[-1]
    while top > start and _continues_header(above[top - 1]):
        top -= 1
    units: list[tuple[str, Span | None, str]] = []
    for cell, span in _headings(above[top:]):
        found = {m.start(): "" for m in _OTHER_UNIT.finditer(cell)}
        found |= {m.start(): name for name, unit in UNIT_HEADINGS.items() for m in unit.finditer(cell)}
        units += ((found[at], _widened(span, above[top:]), cell) for at in sorted(found))
    units.sort(key=lambda unit: unit[1][0] if unit[1] else 0)
    columns = {name: [at for at, unit in enumerate(units) if unit[0] == name] for name in UNIT_HEADINGS}
    figures, doubts = one_of_each(columns, [cell for _, _, cell in units])
    if len(figures) < len(UNIT_HEADINGS):
        return None
    has_sources = any(SOURCE_HEADING.search(line.text) for line in above[top:])
    return Loose(top, [unit[:2] for unit in units], figures, has_sources, doubts)


def _headings(header: Sequence[Line]) -> list[tuple[str, Span | None]]:
    """The header's cells. A unit that was broken after its slash is made whole."""
    cells: list[tuple[str, Span | None]] = []
    for line in header:
        for cell, span in zip(line.cells, line.spans, strict=True) if line.spans else [(line.text, None)]:
            for at, (text, place) in enumerate(cells):
                if text.endswith("/") and (place is None or span is None or _overlap(place, span)):
                    cells[at] = text + cell, place
                    break
            else:
                cells.append((cell, span))
    return cells


def _continues_header(line: Line) -> bool:
    """Whether the line above «Код» has headings too, and is not the caption."""
    if re.search(r"\d{2}|[.:]$|итог|всего", line.text, re.IGNORECASE):
        return False
    short = r"(?:№|номер)?\s*(?:источника?|ИЗАВ?)?|(?:наименование|название|загрязняющее)?\s*(?:веществ[оа])?"
    return len(line.cells) > 1 or bool(re.fullmatch(short, line.text, re.IGNORECASE))


def _widened(span: Span | None, header: Sequence[Line]) -> Span | None:
    """«(г/с)» is narrower than the «Макс. выброс» above it, under which a figure stands as well."""
    if span is None:
        return None
    spans = [other for line in header for other in line.spans if _overlap(span, other)]
    own = [
        s for s in spans if not any(_overlap(s, o) and not _overlap(o, span) for h in header for o in h.spans)
    ]
    return min(s[0] for s in [span, *own]), max(s[1] for s in [span, *own])


def unpaged(lines: Sequence[Line]) -> list[Line]:
    """Without the numbers of pages, and with each figure whole that a narrow column broke in two."""
    found: list[Line] = []
    for at, line in enumerate(lines):
        is_at_edge = at in (0, len(lines) - 1) or lines[at - 1].page != lines[at + 1].page
        if found and _continues_figure(found[-1], line):
            first = found[-1]
            cells = (*first.cells[:-1], first.cells[-1] + line.cells[0], *line.cells[1:])
            found[-1] = replace(first, text=" ".join(cells), cells=cells, spans=first.spans + line.spans[1:])
        elif not (line.page and is_at_edge and re.fullmatch(r"[1-9]\d{0,2}", line.text)):
            found.append(line)
    return found


def _continues_figure(first: Line, second: Line) -> bool:
    if not (
        first.spans
        and second.spans
        and first.page == second.page
        and _is_aligned(first.spans[-1], second.spans[0])
    ):
        return False
    head, tail = first.cells[-1], second.cells[0]
    return bool(re.fullmatch(r"\d+[.,]\d*(?:[eE]-?\d?)?", head)) and read_printed(head + tail) is not None


def _is_aligned(head: Span, tail: Span) -> bool:
    """By the left edge, the right or the middle. A page's number may stand under a figure, but not so exactly."""
    left, right = tail[0] - head[0], tail[1] - head[1]
    return min(abs(left), abs(right), abs(left + right) / 2) < 0.3
