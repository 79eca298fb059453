"""Runs a scheme on terms, which remember every input and table cell behind each figure."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from methods.core.conditions import Conditions
from methods.core.declarations import Declared, declared_fields
from methods.core.document import Header, Site
from methods.core.fields import Model, by_month
from methods.core.findings import Path
from methods.core.numbers import MONTHS
from methods.core.run import Run
from methods.core.tables import cell_key
from methods.core.terms import Term

AnyModel = TypeVar("AnyModel", bound=Model)


@dataclass
class Mark:
    group: int | None
    pollutant: str
    months: list[int] = field(default_factory=list)


def live(item: AnyModel, path: Path, scope: str = "site", prefix: str = "") -> AnyModel:
    """A copy of the model whose floats are input terms."""
    fields = declared_fields(type(item)).values()
    return item.model_copy(
        update={f.name: _live(getattr(item, f.name), f, (*path, f.name), scope, prefix) for f in fields}
    )


def _live(value: Any, declared: Declared, path: Path, scope: str, prefix: str, part: str = "") -> Any:
    title = ", ".join(filter(None, (prefix + declared.about.title, part)))
    if isinstance(value, float):
        facts = {"title": title, "unit": declared.about.unit, "scope": scope, "path": list(path)}
        return Term(value, "input", facts=facts)
    if isinstance(value, Model):
        return live(value, path, scope, "" if declared.name == "groups" else f"{title}: ")
    if isinstance(value, dict):
        return {
            key: _live(item, declared, (*path, key), scope, prefix, f"{part} {key}".strip())
            for key, item in value.items()
        }
    if isinstance(value, list):
        names = declared.about.parts or (MONTHS if declared.kind in ("monthly", "numbers") else ())
        return [
            _live(item, declared, (*path, index), scope, prefix, names[index] if names else f"№ {index + 1}")
            for index, item in enumerate(value)
        ]
    return value


class TracedRun(Run):
    traced = True

    def __init__(self, conditions: Conditions, site: Site) -> None:
        super().__init__(conditions, site)
        self.header = live(conditions.header, (), "inventory")
        days: Any = self.header.working_days
        if site.working_days is not None:
            days = _live(
                site.working_days, declared_fields(Header)["working_days"], ("working_days",), "site", ""
            )
        self.days = by_month(days)
        self._cache = {}
        self.read_cells: dict[str, Term] = {}
        self.marked: dict[int, tuple[Term, Mark]] = {}
        self.gross_shares: list[tuple[int, str, str, float]] = []
        self.notes: dict[str, None] = {}
        self.tables: list[tuple[str, Sequence[str], Sequence[Sequence[str | float]]]] = []

    def cell(self, table: str, row: str, column: str = "value") -> float:
        key = cell_key(table, row, column)
        if key not in self.read_cells:
            facts = self.edition.describe_cell(table, row, column)
            self.read_cells[key] = Term(facts["value"], "cell", facts=facts)
        return self.read_cells[key]

    def fixed(self, value: float, reason: str) -> float:
        return Term(value, "fixed", facts={"title": reason})

    def mark(self, value: float, group: int | None, pollutant: str, months: Sequence[int] = ()) -> None:
        # A sum of one part is that part itself, and keeps the part's own mark.
        if isinstance(value, Term):
            self.marked.setdefault(id(value), (value, Mark(group, pollutant, list(months))))

    def share_of_gross(self, group: int, pollutant: str, period: str, tonnes: float) -> None:
        self.gross_shares.append((group, pollutant, period, float(tonnes)))

    def note(self, text: str) -> None:
        self.notes[text] = None

    def table(self, title: str, columns: Sequence[str], rows: Sequence[Sequence[str | float]]) -> None:
        self.tables.append((title, columns, rows))
