"""Which of a source's tables counts, and what is doubtful about the choice."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from methods.core.inventory_file import SiteKey
from methods.crosscheck.figures import read_printed
from methods.texts.emissions.captions import Scope, is_of_whole_source
from methods.texts.emissions.tables import ResultRow, ResultTable


@dataclass(frozen=True)
class ReportedSource:
    """A source with all its tables. Each table that names no source makes one with no key."""

    key: SiteKey | None
    tables: list[ResultTable]

    @property
    def name(self) -> str:
        return next((table.name for table in self.tables if table.name), "")

    @property
    def usual(self) -> int:
        """The last table that totals the source; failing that, the last that is not said to be a part."""
        return max(range(len(self.tables)), key=lambda at: (self.tables[at].scope, at))

    def rows(self, chosen: Sequence[int]) -> list[ResultRow]:
        """By code. Several tables add up, in g/s too."""
        by_code: dict[str, list[ResultRow]] = {}
        for row in (row for at in chosen for row in self.tables[at].rows):
            by_code.setdefault(row.code, []).append(row)
        return [
            ResultRow(code, rows[0].title, _sum([r.max_g_s for r in rows]), _sum([r.gross_t for r in rows]))
            for code, rows in sorted(by_code.items())
        ]

    @property
    def doubt(self) -> str:
        """Why the usual table may not be the whole source."""
        taken = self.tables[self.usual]
        others = [table for table in self.tables if table is not taken]
        releases = {table.release for table in self.tables} - {None}
        if len(releases) > 1 and taken.release is not None and not is_of_whole_source(taken.caption):
            return "Источников выделения несколько, а взята таблица последнего. Отметьте итог каждого"
        if taken.scope == Scope.PART:
            return "Итога по источнику нет, взята таблица за период или по группе. Проверьте выбор"
        if any(not _covers(taken, table) for table in others):
            return "В другой таблице этого источника выброс больше или есть другие вещества. Проверьте выбор"
        if any(table.scope == taken.scope and _tonnes(table) != _tonnes(taken) for table in others):
            return "У источника несколько разных таблиц, взята последняя. Проверьте выбор"
        return ""


def reported_sources(tables: Sequence[ResultTable]) -> list[ReportedSource]:
    """In the order in which they first appear."""
    found: dict[SiteKey | int, ReportedSource] = {}
    for at, table in enumerate(tables):
        found.setdefault(table.source or at, ReportedSource(table.source, [])).tables.append(table)
    return list(found.values())


def _sum(texts: list[str | None]) -> str | None:
    given = [text for text in texts if text is not None]
    if len(given) < 2:
        return given[0] if given else None
    return f"{sum(read_printed(text) or Decimal(0) for text in given):f}".replace(".", ",")


def _tonnes(table: ResultTable) -> dict[str, Decimal]:
    tonnes = dict.fromkeys(table.codes, Decimal(0))
    for row in table.rows:
        tonnes[row.code] += read_printed(row.gross_t or "") or 0
    return tonnes


def _covers(whole: ResultTable, part: ResultTable) -> bool:
    """Whether it has at least the part's tonnes of each substance, give or take their rounding."""
    own = _tonnes(whole)
    return all(code in own and own[code] * Decimal("1.1") >= tonnes for code, tonnes in _tonnes(part).items())
