"""A boiler's fuel, and the lists that offer its properties and the furnace's losses."""

from typing import Annotated, Literal

from pydantic import Field

from methods.core.fields import About, Model, Option, Percent, Positive, Share, Text
from methods.core.numbers import significant
from methods.core.reference import Reference, rows_of
from methods.core.run import Run

FUELS, FURNACES, BOUND = "boiler_fuels", "boiler_furnaces", "boiler_sulphur_bound"
KINDS = {
    "gas": "газ",
    "liquid": "жидкое, кроме мазута",
    "mazut": "мазут",
    "hard_coal": "каменный уголь",
    "brown_coal": "бурый уголь",
    "wood": "дрова, торф",
}
GAS, FLAME, SOLID = ("gas",), ("gas", "liquid", "mazut"), ("hard_coal", "brown_coal", "wood")
FURNACE_FUELS = {
    "hand_fired_brown_coal": "brown_coal",
    "hand_fired_hard_coal": "hard_coal",
    "hand_fired_anthracite": "hard_coal",
    "shaft_firewood": "wood",
}
_PROPERTIES = ("heat_mj", "sulphur_percent", "ash_percent")
_USUAL_BINDING = {"gas": "gas", "liquid": "mazut", "mazut": "mazut"} | dict.fromkeys(
    ("hard_coal", "brown_coal"), "coal_other"
)
_RARE = "Связывание серы золой, плотность газа"


def units(gas: str, others: str) -> dict[str, str]:
    return {kind: gas if kind in GAS else others for kind in KINDS}


def _fuel_options(reference: Reference) -> dict[str, Option]:
    """The facts fill every property, so that none is left over from the fuel picked before."""
    options = {}
    for key, row in reference.edition.rows(FUELS).items():
        values = {name: str(row.cells[name].value) if name in row.cells else "" for name in _PROPERTIES}
        options[key] = Option(row.title, row.attributes | values)
    return options


def furnace_options(reference: Reference) -> dict[str, Option]:
    options = {}
    for key, row in reference.edition.rows(FURNACES).items():
        q3, q4 = (significant(reference.edition.cell(FURNACES, key, loss).value) for loss in ("q3", "q4"))
        options[key] = Option(f"{row.title}: q₃ {q3} %, q₄ {q4} %")
    return options


class Fuel(Model):
    listed: Annotated[
        str | None,
        About(
            "Из списка",
            hint="Заполняет вид и справочные значения. Если есть паспорт топлива, исправьте их по нему",
            choices=_fuel_options,
        ),
    ] = None
    kind: Annotated[
        Literal["gas", "liquid", "mazut", "hard_coal", "brown_coal", "wood"], About("Вид", choices=KINDS)
    ]
    heat_mj: Annotated[
        Positive,
        About(
            "Теплота сгорания",
            "МДж/кг или МДж/м³",
            "Низшая. 1000 ккал — это 4,187 МДж",
            unit_by={"kind": units("МДж/м³", "МДж/кг")},
        ),
    ]
    sulphur_percent: Annotated[Percent, About("Сера", "%", "По массе", detail=True)] = 0.0
    ash_percent: Annotated[
        Percent, About("Зольность", "%", when={"kind": ("mazut", *SOLID)}, detail=True)
    ] = 0.0
    source: Annotated[
        Text,
        About(
            "Источник данных", hint="Паспорт топлива. Для топлива из списка можно не указывать", detail=True
        ),
    ] = ""
    binding: Annotated[
        str | None,
        About(
            "Связывание серы по таблице",
            hint="Без него — по виду топлива",
            choices=rows_of(BOUND),
            folded=_RARE,
        ),
    ] = None
    sulphur_bound: Annotated[
        Share | None, About("Своя доля связанной серы", hint="От 0 до 1, вместо табличной", folded=_RARE)
    ] = None
    density_kg_m3: Annotated[
        Annotated[float, Field(gt=0, le=10)] | None,
        About("Плотность газа", "кг/м³", "Без неё — по таблице", when={"kind": GAS}, folded=_RARE),
    ] = None

    @property
    def state(self) -> str:
        """As the tables name it. Mazut counts as liquid."""
        return "solid" if self.kind in SOLID else "gas" if self.kind in GAS else "liquid"


def fuel_property(run: Run, fuel: Fuel, name: str) -> float:
    """A starting value that was left as it was is its table's cell, so a report gives its basis."""
    value: float = getattr(fuel, name)
    if fuel.listed is None or not run.has_cell(FUELS, fuel.listed, name):
        return value
    is_kept = float(value) == run.edition.cell(FUELS, fuel.listed, name).value
    return run.cell(FUELS, fuel.listed, name) if is_kept else value


def bound_sulphur(run: Run, fuel: Fuel) -> float:
    if fuel.sulphur_bound is not None:
        return fuel.sulphur_bound
    row = fuel.binding or _USUAL_BINDING.get(fuel.kind)
    return run.cell(BOUND, row) if row else run.fixed(0.0, "доля серы, связываемой золой дров")
