"""All that was found in one document."""

from dataclasses import dataclass
from typing import Any

from methods.core.findings import InputError, shorten
from methods.core.inventory_file import site_code
from methods.crosscheck.figures import UNITS
from methods.texts.emissions.captions import Scope
from methods.texts.emissions.choosing import ReportedSource, reported_sources
from methods.texts.emissions.tables import result_tables
from methods.texts.reading import read_text
from methods.texts.text import Text

_MOST_TABLES = 5_000
_NO_RESULTS = (
    "Не найдено ни одной таблицы результатов. В шапке таблицы нужны код вещества, «г/с» и «т/год», "
    "а номер источника — в отдельном столбце или в тексте над ней"
)


@dataclass(frozen=True)
class Report:
    sources: list[ReportedSource]
    warnings: list[str]

    def as_data(self) -> dict[str, Any]:
        """Each numbered source by its usual table, and `warnings` if anything is doubtful or left out."""
        sources, warnings = [], list(self.warnings)
        for source in self.sources:
            table = source.tables[source.usual]
            if source.key is None:
                if table.scope != Scope.FACILITY:
                    warnings.append(f"Пропущена таблица без номера источника ({table.place})")
                continue
            area, shop, number, variant = source.key
            place = {name: n for name, n in (("area", area), ("shop", shop), ("variant", variant)) if n != 1}
            rows = source.rows([source.usual])
            emissions = {row.code: {figure: row.number(figure) for figure in UNITS} for row in rows}
            sources.append({"number": number, **place, "emissions": emissions})
            doubts = filter(None, (source.doubt, *table.doubts))
            warnings += (f"Источник {site_code(source.key)}. {doubt}" for doubt in doubts)
        return {"sources": sources} | ({"warnings": warnings} if warnings else {})


def read_report(content: bytes) -> Report:
    """A file of any kind that `read_text` takes: at least one table, or InputError."""
    return report_of(read_text(content))


def report_of(text: Text) -> Report:
    tables, named = result_tables(text)
    if len(tables) > _MOST_TABLES:
        raise InputError(f"Таблиц результатов больше {_MOST_TABLES}. Разделите отчёт на части")
    if not any(table.rows for table in tables):
        doubts = [doubt for table in tables for doubt in table.doubts]
        raise InputError("\n".join([*(doubts[:20] or [_NO_RESULTS]), *text.warnings]))
    warnings, found = list(text.warnings), {table.source[2] for table in tables if table.source}
    if missing := [site_code(key) for key in named if key[2] not in found]:
        warnings.append(
            f"Для этих источников таблица результатов не найдена: {shorten(', '.join(missing), 300)}"
        )
    return Report(reported_sources(tables), warnings)
