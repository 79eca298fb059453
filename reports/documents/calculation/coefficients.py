"""The table cells that a report's figures rest on, and how far they can be trusted."""

from collections.abc import Iterable, Iterator, Mapping

from methods.core.numbers import significant
from methods.explaining.checks import (
    MARK,
    CellFacts,
    Checker,
    checkers,
    corrections_notice,
    is_unchecked,
    origin_of,
    signature_and_place,
    unchecked_notice,
)
from methods.explaining.trace import Trace
from reports.writers.blocks import Block, Cell, Figure, Heading, Paragraph, Span, Table

_HEAD = ("Строка и столбец", "Значение", "Единица", "Таблица", "Основание [источник]")
_WIDTHS = (40, 9, 10, 9, 32)
_MOST_CHECKERS, _MOST_PLACES = 3, 20  # what a title page has room for


class UsedCells:
    """Gathers the cells of each trace as the report is written. Without `listed`, it has only the summary."""

    def __init__(self, checks: Mapping[str, str], *, listed: bool = True) -> None:
        self._checks, self._listed = checks, listed
        self._cells: dict[str, CellFacts] = {}

    def add(self, trace: Trace) -> None:
        self._cells.update(trace["cells"])

    def summary(self) -> list[Block]:
        if not self._cells:
            return []
        cells, found = self._cells.values(), checkers(self._cells, self._checks)
        checked = f"Сверено с печатным текстом: {sum(each.cells for each in found)}." if found else ""
        counts = (f"Использовано табличных значений: {len(cells)}.", checked, corrections_notice(cells))
        blocks: list[Block] = [Paragraph(" ".join(filter(None, counts)))]
        # With no list of coefficients, the title page is the only place to name them all.
        named = found[:_MOST_CHECKERS] if self._listed else found
        blocks += (
            Paragraph(_checker_text(each, _MOST_PLACES if self._listed else len(cells)), "note")
            for each in named
        )
        if len(named) < len(found):
            blocks.append(Paragraph("Остальные сверки названы в перечне коэффициентов.", "note"))
        if notice := unchecked_notice(cells, self._checks, "в перечне коэффициентов" if self._listed else ""):
            blocks.append(Paragraph(notice, "warning"))
        return blocks

    def blocks(self) -> Iterator[Block]:
        cells = self._cells.values()
        if not cells:
            yield Paragraph("Табличные коэффициенты в расчёте не использованы.")
        if any(is_unchecked(cell, self._checks) for cell in cells):
            yield Paragraph(f"{MARK} — см. предупреждение на титульном листе.", "note")
        signatures = (each.signature for each in checkers(self._cells, self._checks))
        used = dict.fromkeys(filter(None, [*signatures, *map(self._source, cells)]))
        sources = {source: number for number, source in enumerate(used, 1)}
        for method, of_method in _grouped(cells, "method").items():
            yield Heading(method, 3)
            for listed in _grouped(of_method, "table").values():
                yield Table([_HEAD], list(self._rows(listed, sources)), (), listed[0]["table_title"], _WIDTHS)
        if sources:
            yield Heading("Источники значений и сверки", 3)
            yield from (Paragraph(f"[{number}] {source}", "note") for source, number in sources.items())

    def _source(self, cell: CellFacts) -> str:
        """Where a checked value was first taken from no longer matters."""
        is_told = cell["key"] not in self._checks or cell["basis"] in ("document", "corrected")
        return str(cell["source"]) if is_told else ""

    def _rows(self, cells: Iterable[CellFacts], sources: Mapping[str, int]) -> Iterator[list[Cell]]:
        """A printed row with several used cells heads them; one with a single cell shares its line."""
        by_row = _grouped(cells, "row").values()
        has_headings = any(len(of_row) > 1 for of_row in by_row)
        for of_row in by_row:
            if has_headings:
                yield [Span(of_row[0]["row_title"], len(_HEAD))]
            for cell in sorted(of_row, key=lambda cell: cell["column_title"]):
                name = cell["column_title"] if has_headings else _full_name(cell)
                value = Figure(cell["value"], significant(cell["value"]))
                yield [name, value, cell["unit"], cell["printed_table"] or "—", self._basis(cell, sources)]

    def _basis(self, cell: CellFacts, sources: Mapping[str, int]) -> str:
        origin = f"{MARK if is_unchecked(cell, self._checks) else ''} {origin_of(cell, self._checks)}".strip()
        parts = [origin + (f"\u00a0[{sources[source]}]" if (source := self._source(cell)) else "")]
        if cell["key"] in self._checks:
            signature, place = signature_and_place(self._checks[cell["key"]])
            parts.append(f"сверено\u00a0[{sources[signature]}]" + (f", {place}" if place else ""))
        if cell["misprint"]:
            parts.append(f"исправлена опечатка, в тексте: {cell['misprint'].replace('.', ',')}")
        return "; ".join(filter(None, map(str.strip, parts)))


def _checker_text(checker: Checker, most: int) -> str:
    places = "; ".join(checker.places[:most]) + (" и др" if checker.places[most:] else "")
    return f"Сверка: {checker.signature}{f': {places}' if places else ''}. Значений: {checker.cells}."


def _full_name(cell: CellFacts) -> str:
    return str(cell["row_title"]) + ("" if cell["column"] == "value" else f": {cell['column_title']}")


def _grouped(cells: Iterable[CellFacts], name: str) -> dict[str, list[CellFacts]]:
    groups: dict[str, list[CellFacts]] = {}
    for cell in cells:
        groups.setdefault(cell[name], []).append(cell)
    return groups
