"""Boilers of under 30 t of steam an hour. A group is one boiler."""

from collections.abc import Iterator
from typing import Any

from methods.core.conditions import Conditions
from methods.core.findings import Finding
from methods.core.run import Run
from methods.core.scheme import Method, Outcome, register
from methods.core.tables import Edition
from methods.core.tally import Gross, Peaks, outcome
from methods.schemes.cleaning import MAXIMUM_IS_UNCLEANED, CleanedScheme
from methods.schemes.combustion import firing
from methods.schemes.combustion.boiler_checks import boiler_findings, solid_fuel_blanks
from methods.schemes.combustion.boiler_inputs import Boiler, BoilerInputs
from methods.schemes.combustion.common import FAMILY

TEXT_NOT_AT_HAND = (
    "Текста методики для котлов у разработчиков не было. Формулы взяты из открытых программ и расчётов, "
    "а отмеченные знаком † записаны по памяти языковой модели."
)


@register
class Boilers(CleanedScheme[BoilerInputs, Boiler]):
    key = "boiler"
    title = "Котельная"
    found_by = (
        *("котёл", "печь", "печка", "буржуйка", "отопление", "теплогенератор"),
        *("природный газ", "уголь", "мазут", "дрова"),
    )
    method = Method(
        FAMILY,
        "Методика определения выбросов загрязняющих веществ в атмосферу при сжигании топлива в котлах "
        "производительностью менее 30 тонн пара в час или менее 20 Гкал в час. НИИ Атмосфера, 1999",
        order=10,
    )
    inputs = BoilerInputs
    new_group = {"simultaneous": True}
    readings = (
        TEXT_NOT_AT_HAND,
        firing.GRATE_IS_RECALLED,
        firing.BENZOPYRENE_IS_RECALLED,
        firing.DENSITY_IS_RECALLED,
        MAXIMUM_IS_UNCLEANED,
    )

    def release(self, inputs: BoilerInputs, run: Run) -> Outcome:
        run.note(TEXT_NOT_AT_HAND)
        gross, peaks = Gross(run), Peaks(run, inputs.groups)
        for index, boiler in enumerate(inputs.groups):
            for pollutant, (rate, tonnes) in firing.Firing(run, boiler).releases():
                peaks.add(index, pollutant, rate)
                gross.add(index, pollutant, tonnes)
        return outcome(gross, peaks)

    def substances(self, group: Boiler, edition: Edition) -> Iterator[str]:
        fuel = group.fuel
        yield from ("0301", "0304", "0337")
        optional = {
            "0330": fuel.sulphur_percent,
            "0328": fuel.state != "gas",
            "2904": fuel.kind == "mazut",
            "0703": group.benzopyrene,
        }
        yield from (code for code, is_released in optional.items() if is_released)
        if fuel.state == "solid":
            yield firing.ash_substance(group)

    def check_group(self, group: Boiler, conditions: Conditions) -> Iterator[Finding]:
        return boiler_findings(group, conditions)

    def blanks(self, typed: dict[str, Any]) -> Iterator[Finding]:
        return solid_fuel_blanks(typed)
