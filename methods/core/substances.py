"""The directory of substances, and which of them a grand total may add."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import lru_cache
from typing import Annotated, Any, Literal

from pydantic import Field

from methods.core.fields import About, Model, Positive, Reason
from methods.core.numbers import significant
from methods.core.tables import Edition, Row

LIMITS = {
    "pdk_mr_mg_m3": "ПДК м.р.",
    "pdk_ss_mg_m3": "ПДК с.с.",
    "pdk_sg_mg_m3": "ПДК с.г.",
    "obuv_mg_m3": "ОБУВ",
}
FORM_ROWS = {
    "102": "102: твёрдые",
    "107": "107: углеводороды без ЛОС",
    "108": "108: летучие органические соединения",
    "109": "109: прочие газообразные и жидкие",
}
FormRow = Literal["102", "107", "108", "109"]
UNKNOWN = "не указан"
# VOC is the sum of methane and NMVOC; CO2 would drown every pollutant.
OUTSIDE_TOTALS = {"VOC": "сумма метана и НМЛОС", "CO2": "учитывается отдельно"}


class OwnSubstance(Model):
    """A substance that the edition lacks or only names. The inventory carries it, so its file gives every document."""

    code: Annotated[str, Field(pattern=r"^[0-9]{4}$"), About("Код", hint="Четыре цифры")]
    title: Annotated[Reason, About("Наименование")]
    row_2tp: Annotated[FormRow, About("Строка формы 2-ТП", choices=FORM_ROWS)]
    hazard_class: Annotated[Annotated[int, Field(ge=1, le=4)] | None, About("Класс опасности")] = None
    pdk_mr_mg_m3: Annotated[Positive | None, About("ПДК м.р.", "мг/м³")] = None
    pdk_ss_mg_m3: Annotated[Positive | None, About("ПДК с.с.", "мг/м³")] = None
    pdk_sg_mg_m3: Annotated[Positive | None, About("ПДК с.г.", "мг/м³")] = None
    obuv_mg_m3: Annotated[Positive | None, About("ОБУВ", "мг/м³")] = None
    source: Annotated[Reason | None, About("Источник класса и нормативов", hint="Документ и его пункт")] = (
        None
    )
    section2_code: Annotated[
        Annotated[str, Field(pattern=r"^[0-9]{4}$")] | None,
        About("Код в разделе 2 формы 2-ТП", hint="Без него — 8888, «другие вещества»"),
    ] = None


@dataclass(frozen=True)
class Substance:
    key: str
    title: str
    state: str = "gas_liquid"
    row_2tp: str = ""
    section2_code: str = ""
    part_of: str = ""
    hazard_class: int | None = None
    limits: dict[str, float] = field(default_factory=dict)
    limits_basis: str = ""
    limits_source: str = ""  # of an own substance

    @classmethod
    def as_stored(cls, stored: Mapping[str, Any]) -> "Substance":
        """From a submission of any release. A field that has gone since is passed over."""
        return cls(**{item.name: stored[item.name] for item in fields(cls) if item.name in stored})

    @property
    def code(self) -> str:
        """The official four-digit code, which some substances of the road and street methods lack."""
        return self.key if self.key.isdigit() else ""

    @property
    def short_title(self) -> str:
        return self.title.split(" (")[0].split(" /")[0]

    @property
    def label(self) -> str:
        return f"{self.code} {self.short_title}".strip()

    @property
    def is_described(self) -> bool:
        """Most rows of the directory have only a code and a title, until a user gives the state and the row."""
        return bool(self.state)

    @property
    def is_hazard_unknown(self) -> bool:
        """A substance with an ОБУВ has no class by the norms. Any other that lacks one may be of class 1."""
        return self.hazard_class is None and "obuv_mg_m3" not in self.limits

    @property
    def outside_total(self) -> str:
        """Why a grand total leaves the substance out; empty if it does not."""
        return "в составе НМЛОС" if self.part_of else OUTSIDE_TOTALS.get(self.key, "")


def directory(edition: Edition, own: Iterable[OwnSubstance] = ()) -> dict[str, Substance]:
    """The edition's substances and the user's own, in the order in which results are listed."""
    listed = _of_edition(edition)
    found = {item.code: _own(item, listed.get(item.code)) for item in own}
    # A row of a later release must not replace a substance that the user had to describe before it came.
    yielding = set(edition.supplied.get("substances", ())) if found else set()
    kept = {k: s for k, s in found.items() if k not in listed or k in yielding or not listed[k].is_described}
    return _in_order(listed | kept) if kept.keys() - listed.keys() else listed | kept


@lru_cache(maxsize=16)
def _of_edition(edition: Edition) -> dict[str, Substance]:
    return _in_order({key: _from_row(key, row) for key, row in edition.rows("substances").items()})


def _in_order(found: dict[str, Substance]) -> dict[str, Substance]:
    return {key: found[key] for key in sorted(filter(str.isdigit, found))} | found


def described_codes(edition: Edition) -> set[str]:
    """The codes that an own substance may not take."""
    return {key for key, substance in _of_edition(edition).items() if substance.is_described}


def _from_row(key: str, row: Row) -> Substance:
    hazard = row.cells.get("hazard_class")
    return Substance(
        key,
        row.title,
        state=row.attributes.get("state", ""),
        row_2tp=row.attributes.get("row_2tp", ""),
        section2_code=row.attributes.get("section2_code", ""),
        part_of=row.attributes.get("part_of", ""),
        hazard_class=int(hazard.value) if hazard else None,
        limits={name: row.cells[name].value for name in LIMITS if name in row.cells},
        limits_basis=next((cell.basis for cell in row.cells.values()), ""),
    )


def _own(item: OwnSubstance, listed: Substance | None) -> Substance:
    own = Substance(
        item.code,
        item.title,
        state="solid" if item.row_2tp == "102" else "gas_liquid",
        row_2tp=item.row_2tp,
        section2_code=item.section2_code or "8888",
        hazard_class=item.hazard_class,
        limits={name: getattr(item, name) for name in LIMITS if getattr(item, name)},
        limits_source=item.source or "",
    )
    if listed is None or listed.title != own.title or own.hazard_class or own.limits:
        return own
    # Naming the row must not hide the norms that an admin has entered for the same substance.
    return replace(
        own, hazard_class=listed.hazard_class, limits=listed.limits, limits_basis=listed.limits_basis
    )


def with_tonnes(substance: Substance, tonnes: float) -> str:
    return f"{substance.label} — {significant(tonnes)} т"


def grand_total(tonnes: Mapping[str, float], substances: Mapping[str, Substance]) -> float:
    return sum((tonnes[key] for key in sorted(tonnes) if not substances[key].outside_total), 0.0)


def repeated_codes(own: Iterable[OwnSubstance], taken: Iterable[str] = ()) -> list[int]:
    """The positions of own substances whose code is already in use."""
    seen, repeats = set(taken), []
    for index, item in enumerate(own):
        if item.code in seen:
            repeats.append(index)
        seen.add(item.code)
    return repeats
