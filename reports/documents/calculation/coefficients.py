"""The table cells that a report's figures rest on, and how far they can be trusted."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from methods.core.numbers import significant
from methods.core.tables import BASES, UNCHECKED_BASES
from methods.explaining.trace import Trace
from reports.writers.blocks import Block, Cell, Figure, Heading, Paragraph, Span, Table

CellFacts = Mapping[str, Any]

_HEAD = ("Строка и столбец", "Значение", "Единица", "Таблица", "Основание [источник]")
_WIDTHS = (36, 9, 10, 9, 36)
_MOST_CHECKERS = 5


class UsedCells:
    """Gathers the cells of each trace as the report is written."""

    def __init__(self, checks: Mapping[str, str]) -> None:
        self._checks = checks
        self._cells: dict[str, CellFacts] = {}

    def add(self, trace: Trace) -> None:
        self._cells.update(trace["cells"])

    def summary(self) -> list[Block]:
        if not self._cells:
            return []
        unchecked = [cell["basis"] for cell in self._cells.values() if self._is_unchecked(cell)]
        blocks: list[Block] = [
            Paragraph(f"Использовано табличных значений: {len(self._cells)}. {self._checkers()}".strip())
        ]
        if unchecked:
            blocks.append(Paragraph(_unchecked_text(len(unchecked), unchecked.count("recalled")), "warning"))
        return blocks

    def blocks(self) -> Iterator[Block]:
        yield from self.summary() or [Paragraph("Табличные коэффициенты в расчёте не использованы.")]
        used = dict.fromkeys(cell["source"] for cell in self._cells.values() if cell["source"])
        sources = {source: number for number, source in enumerate(used, 1)}
        for method, of_method in _grouped(self._cells.values(), "method").items():
            yield Heading(method, 3)
            for cells in _grouped(of_method, "table").values():
                yield Table([_HEAD], list(self._rows(cells, sources)), (), cells[0]["table_title"], _WIDTHS)
        if sources:
            yield Heading("Источники значений", 3)
            yield from (Paragraph(f"[{number}] {source}", "note") for source, number in sources.items())

    def _is_unchecked(self, cell: CellFacts) -> bool:
        return cell["basis"] in UNCHECKED_BASES and cell["key"] not in self._checks

    def _checkers(self) -> str:
        counts = Counter(self._checks[key] for key in self._cells if key in self._checks)
        if not counts:
            return ""
        named = [f"{who} — {count}" for who, count in counts.most_common(_MOST_CHECKERS)]
        others = " и другие" if len(counts) > _MOST_CHECKERS else ""
        return f"Сверено с печатным текстом: {counts.total()} ({'; '.join(named)}{others})."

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
        if cell["key"] in self._checks:
            text = f"сверено: {self._checks[cell['key']]}"
        elif cell["basis"] == "recalled":
            text = f"{BASES['recalled']}, по памяти ИИ"
        else:
            text = BASES.get(cell["basis"], str(cell["basis"]))
        text += f"\u00a0[{sources[cell['source']]}]" if cell["source"] else ""
        printed = cell["misprint"].replace(".", ",")
        return f"{text}; исправлена опечатка, в тексте: {printed}" if printed else text


def _unchecked_text(unchecked: int, recalled: int) -> str:
    text = f"Не сверено с печатным текстом методик: {unchecked}."
    if recalled:
        text += f" Из них воспроизведено по памяти языковой модели (ИИ) и может содержать ошибки: {recalled}."
    return f"{text} Перед подписанием отчёта эти значения нужно сверить."


def _full_name(cell: CellFacts) -> str:
    return str(cell["row_title"]) + ("" if cell["column"] == "value" else f": {cell['column_title']}")


def _grouped(cells: Iterable[CellFacts], name: str) -> dict[str, list[CellFacts]]:
    groups: dict[str, list[CellFacts]] = {}
    for cell in cells:
        groups.setdefault(cell[name], []).append(cell)
    return groups
