"""One row of a fleet list as the fields of a FleetUnit: what the row says, then the guesses."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from methods.core.findings import InputError, shorten
from methods.fleet import words
from methods.fleet.catalogue import CatalogueModel
from methods.fleet.quantities import read_amount, read_count, read_size, read_year
from methods.fleet.spelling import plain
from methods.fleet.unit import SIZE_FIELDS
from methods.sheets import Cell, cell_text, is_blank

# A carburettor meets no class above Euro-2, and Russia has required Euro-3 of new vehicles since 2008.
INJECTION_SINCE_EURO, INJECTION_SINCE_YEAR = 3, 2008

_WORD_READERS: dict[str, Callable[[str], dict[str, Any]]] = {
    "kind": words.kind_words,
    "made": words.read_made,
    "euro": words.read_euro,
    "fuel": words.read_fuel,
    "engine": words.read_engine,
    "chassis": words.read_chassis,
}
_NUMBER_READERS: dict[str, Callable[[Cell], float]] = {
    "year": read_year,
    "count": read_count,
    "per_day": read_amount,
    "peak": read_amount,
}
_POWER_UNITS = {"power": "", "power_kw": "кВт", "power_hp": "л.с."}
_MACHINE_ONLY = {"chassis", "road_machine"}
_VEHICLE_ONLY = {"euro", "engine", "fuel", "ikarus_d2156"}


class Column(NamedTuple):
    heading: str
    meaning: str | None


@dataclass
class Draft:
    """`faults` are cells that could not be read, by field. No guess covers up such a cell."""

    fields: dict[str, Any] = field(default_factory=dict)
    guessed: list[str] = field(default_factory=list)
    faults: dict[str, str] = field(default_factory=dict)

    def guess(self, name: str, value: Any) -> None:
        if value is not None and name not in self.fields and name not in self.faults:
            self.fields[name] = value
            self.guessed.append(name)

    def forget(self, names: set[str]) -> None:
        self.fields = {name: value for name, value in self.fields.items() if name not in names}
        self.faults = {name: fault for name, fault in self.faults.items() if name not in names}
        self.guessed = [name for name in self.guessed if name not in names]


def text_under(meaning: str, row: Sequence[Cell], columns: Sequence[Column]) -> str:
    """The cells of all columns with that meaning: make and model often stand apart."""
    cells = (cell for cell, column in zip(row, columns, strict=True) if column.meaning == meaning)
    return shorten(" ".join(dict.fromkeys(cell_text(cell) for cell in cells if not is_blank(cell))), 300)


def read_row(row: Sequence[Cell], columns: Sequence[Column]) -> Draft:
    draft = Draft({"name": text_under("name", row, columns)})
    for cell, (heading, meaning) in zip(row, columns, strict=True):
        if meaning is None or meaning == "name" or is_blank(cell):
            continue
        try:
            draft.fields = _read_cell(cell, heading, meaning) | draft.fields
        except InputError as fault:
            name = "power_kw" if meaning in _POWER_UNITS else "fuel" if meaning == "engine" else meaning
            draft.faults.setdefault(name, str(fault))
    draft.faults = {name: fault for name, fault in draft.faults.items() if name not in draft.fields}
    return draft


def _read_cell(cell: Cell, heading: str, meaning: str) -> dict[str, Any]:
    if meaning in _WORD_READERS:
        return _WORD_READERS[meaning](cell_text(cell)[:300])
    if meaning in _NUMBER_READERS:
        return {meaning: _NUMBER_READERS[meaning](cell)}
    if cell in (0, "0"):  # accounting programs print an unknown size as zero
        return {}
    if meaning in _POWER_UNITS:
        return {"power_kw": read_size("power_kw", cell, _POWER_UNITS[meaning] or heading)}
    return {meaning: read_size(meaning, cell, heading)}


def complete(draft: Draft, model: CatalogueModel | None, section: str) -> None:
    """Adds what the catalogue, the name and the section's heading suggest, and drops what does not apply."""
    design = model.design() if model else {}
    named, above = words.kind_words(draft.fields.get("name", "")), words.kind_words(section)
    _guess_kind(draft, named.get("kind"), design.get("kind"), above.get("kind"))
    kind = draft.fields.get("kind")
    size = SIZE_FIELDS.get(kind or "")
    if size:
        draft.guess(size, design.get(size))
        draft.forget(set(SIZE_FIELDS.values()) - {size})
    if kind == "machine":
        for name in sorted(_MACHINE_ONLY):
            draft.guess(name, named.get(name) or design.get(name) or above.get(name))
        draft.forget(_VEHICLE_ONLY)
        draft.guess("made", design.get("made"))
    elif kind:
        _guess_origin(draft, design)
        _guess_drive(draft, design)
        draft.forget(_MACHINE_ONLY)


def _guess_kind(draft: Draft, named: str | None, listed: str | None, above: str | None) -> None:
    section_is_sized = above is not None and SIZE_FIELDS[above] in draft.fields and above != "machine"
    draft.guess("kind", named or (above if section_is_sized and listed != "forklift" else listed) or above)
    # «Погрузчик» is either a front loader or a forklift.
    is_loader = (draft.fields.get("road_machine") or "loader") == "loader"
    if draft.fields.get("kind") == "machine" and is_loader and listed == "forklift":
        draft.forget({"kind"})
        draft.guess("kind", "forklift")


def _guess_origin(draft: Draft, design: dict[str, Any]) -> None:
    fields = draft.fields
    if fields.get("made") == "cis" and design.get("made") in ("abroad", "assembled"):
        draft.forget({"made"})
        draft.guess("made", "assembled")
    draft.guess("made", design.get("made"))
    if "year" not in fields:  # a year has its own rule, and says more than the model's usual class
        draft.guess("euro", design.get("euro"))
    if not fields.get("euro"):
        draft.guess("ikarus_d2156", design.get("ikarus_d2156"))


def _guess_drive(draft: Draft, design: dict[str, Any]) -> None:
    fields = draft.fields
    if "fuel" not in fields and "fuel" not in draft.faults:
        draft.guess(
            "engine", design.get("engine") if design.get("engine") in ("diesel", "electric") else None
        )
        if fields.get("engine") == "diesel":
            fields["fuel"] = "diesel"
            draft.guessed += ["fuel"] if "engine" in draft.guessed else []
        elif fields.get("engine") != "electric" and design.get("fuel") != "diesel":
            draft.guess("fuel", design.get("fuel"))
    if fields.get("fuel") == "diesel":
        fields.setdefault("engine", "diesel")
    elif "fuel" in fields:
        draft.guess("engine", _spark_engine(fields, design.get("engine")))


def _spark_engine(fields: dict[str, Any], listed: str | None) -> str | None:
    if fields.get("euro", 0) >= INJECTION_SINCE_EURO or fields.get("year", 0) >= INJECTION_SINCE_YEAR:
        return "injection"
    if listed in ("carburettor", "injection"):
        return listed
    # The tables have one petrol row for CIS trucks and buses, so the choice changes no figure.
    return "carburettor" if fields["kind"] != "car" and fields.get("made") in ("cis", "assembled") else None


def has_no_engine(draft: Draft, kind_text: str, model: CatalogueModel | None, section: str) -> bool:
    if {"fuel", "engine", "power_kw"} & draft.fields.keys():
        return False
    name = draft.fields.get("name", "")
    if words.is_trailer(kind_text) or re.match(r"(полу)?прицеп", plain(name)):
        return True
    is_unknown = model is None and "kind" not in draft.fields and not words.kind_words(name)
    return is_unknown and (words.is_trailer(name) or words.is_trailer(section))
