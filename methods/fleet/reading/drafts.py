"""One row of a fleet list as the fields of a FleetUnit, so far as its cells give them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from methods.core.findings import InputError, shorten
from methods.fleet.reading import words
from methods.fleet.reading.quantities import read_amount, read_count, read_seats, read_size, read_year
from methods.sheets import Cell, cell_text, check_cell, is_blank

_WORD_READERS: dict[str, Callable[[str], dict[str, Any]]] = {
    "made": words.read_made,
    "euro": words.read_euro,
    "fuel": words.read_fuel,
    "engine": words.read_engine,
    "chassis": words.read_chassis,
    "place": lambda text: {"place": text},
}
_NUMBER_READERS: dict[str, Callable[[Cell], float]] = {
    "year": read_year,
    "count": read_count,
    "per_day": read_amount,
    "peak": read_amount,
    "seats": read_seats,
}
_POWER_UNITS = {"power": "", "power_kw": "кВт", "power_hp": "л.с."}
_MASSES = ("gross_mass", "kerb_mass")
# The field that a faulty cell of these columns leaves in doubt.
_FIELDS = dict.fromkeys(_POWER_UNITS, "power_kw") | {"engine": "fuel"}
# These only back up other evidence, so a cell that cannot be read is passed over.
_HINTS = ("seats", *_MASSES)
_READ_ELSEWHERE = ("name", "kind", "plate", "vin", "retired")


class Column(NamedTuple):
    heading: str
    meaning: str | None


class Doubt(NamedTuple):
    """Why a field may be wrong or stays blank, and its likeliest values: the one taken, if any, first."""

    why: str
    values: Sequence[Any]


@dataclass
class Draft:
    """`faults` are cells that could not be read, by field. No guess covers up such a cell."""

    fields: dict[str, Any] = field(default_factory=dict)
    guessed: list[str] = field(default_factory=list)
    faults: dict[str, str] = field(default_factory=dict)
    amounts: dict[str, float] = field(default_factory=dict)
    doubts: dict[str, Doubt] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def lacks(self, name: str) -> bool:
        return name not in self.fields and name not in self.faults

    def state(self, fields: dict[str, Any]) -> None:
        self.fields |= {
            name: value for name, value in fields.items() if value is not None and self.lacks(name)
        }

    def guess(self, name: str, value: Any, doubt: Doubt | None = None) -> None:
        if value is not None and self.lacks(name):
            self.fields[name] = value
            self.guessed.append(name)
            self.doubts |= {name: doubt} if doubt else {}

    def forget(self, names: set[str]) -> None:
        self.fields = {name: value for name, value in self.fields.items() if name not in names}
        self.faults = {name: fault for name, fault in self.faults.items() if name not in names}
        self.guessed = [name for name in self.guessed if name not in names]
        self.doubts = {name: doubt for name, doubt in self.doubts.items() if name not in names}


def texts_under(meaning: str, row: Sequence[Cell], columns: Sequence[Column]) -> list[str]:
    cells = (cell for cell, column in zip(row, columns, strict=True) if column.meaning == meaning)
    return list(dict.fromkeys(cell_text(cell)[:300] for cell in cells if not is_blank(cell)))


def text_under(meaning: str, row: Sequence[Cell], columns: Sequence[Column]) -> str:
    """The cells of all columns with that meaning: make and model often stand apart."""
    return shorten(" ".join(texts_under(meaning, row, columns)), 300)


def read_row(row: Sequence[Cell], columns: Sequence[Column]) -> Draft:
    draft, broken = Draft({"name": text_under("name", row, columns)}), {}
    for cell, (heading, meaning) in zip(row, columns, strict=True):
        if meaning is None or is_blank(cell):
            continue
        try:
            check_cell(cell)
        except InputError as fault:
            broken[_broken_field(meaning)] = (
                f"столбец «{shorten(heading)}»: {fault}" if heading else str(fault)
            )
            continue
        try:
            found = {} if meaning in _READ_ELSEWHERE else _read_cell(cell, heading, meaning)
        except InputError as fault:
            if meaning not in _HINTS:
                draft.faults.setdefault(_FIELDS.get(meaning, meaning), str(fault))
            continue
        if meaning in _HINTS:
            draft.amounts = found | draft.amounts
        else:
            draft.fields = found | draft.fields
    draft.faults = {name: fault for name, fault in draft.faults.items() if name not in draft.fields}
    draft.faults |= {
        name: fault for name, fault in broken.items() if name == "name" or name not in draft.fields
    }
    return draft


def _broken_field(meaning: str) -> str:
    """A plate's cell decides whether the row is counted."""
    others = {"seats": "length_m", "plate": "count", "vin": "count", "retired": "count"}
    return "payload_t" if meaning in _MASSES else (_FIELDS | others).get(meaning, meaning)


def _read_cell(cell: Cell, heading: str, meaning: str) -> dict[str, Any]:
    if meaning in _WORD_READERS:
        return _WORD_READERS[meaning](cell_text(cell)[:300])
    if meaning in _NUMBER_READERS:
        return {meaning: _NUMBER_READERS[meaning](cell)}
    if cell in (0, "0"):  # accounting programs print an unknown size as zero
        return {}
    if meaning in _POWER_UNITS:
        return {"power_kw": read_size("power_kw", cell, _POWER_UNITS[meaning] or heading)}
    return {meaning: read_size("mass_t" if meaning in _MASSES else meaning, cell, heading)}
