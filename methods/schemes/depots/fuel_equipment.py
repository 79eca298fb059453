"""Testing of diesel fuel equipment: site type 16."""

from typing import Annotated

from pydantic import Field

from methods.core.fields import About, Amount, Group, Groups, Model, Positive
from methods.core.formulas import Notation
from methods.core.reference import rows_of
from methods.core.run import Run
from methods.core.scheme import Outcome, Scheme, SiteType, register
from methods.core.tally import Gross, Peaks, outcome
from methods.schemes.depots import common

formula = Notation(
    q=("q", "удельный выброс", "г/кг"),
    per_year=("B", "расход топлива на испытания за год", "кг"),
    per_day=("B_сут", "расход топлива на испытания за день", "кг"),
    hours=("t", "чистое время испытаний в день", "ч"),
)


class FuelEquipmentGroup(Group):
    process: Annotated[str, About("Операция", choices=rows_of("fuel_equipment"))]
    kg_per_year: Annotated[Amount, About("Расход топлива в год", "кг")]
    kg_per_day: Annotated[Amount, About("Расход топлива в день", "кг")]
    hours_per_day: Annotated[Positive, Field(le=24), About("Время испытаний в день", "ч")]


class FuelEquipmentInputs(Model):
    groups: Groups[FuelEquipmentGroup]


@formula("M_гр", "валовый выброс группы", unit="т/год")
def testing_gross(q: float, per_year: float) -> float:
    return q * per_year * 1e-6


@formula("G_гр", "разовый выброс группы", unit="г/с")
def testing_rate(q: float, per_day: float, hours: float) -> float:
    return q * per_day / (3600 * hours)


@register
class FuelEquipment(Scheme[FuelEquipmentInputs, FuelEquipmentGroup]):
    key = "fuel_equipment"
    title = "Испытание и ремонт топливной аппаратуры"
    method = common.MOTOR_DEPOTS
    inputs = FuelEquipmentInputs
    site_types = (SiteType(title, 16),)

    def calculate(self, inputs: FuelEquipmentInputs, run: Run) -> Outcome:
        gross, peaks = Gross(run), Peaks(run, inputs.groups)
        for index, group in enumerate(inputs.groups):
            for substance, q in run.cells("fuel_equipment", group.process).items():
                gross.add(index, substance, testing_gross(q, group.kg_per_year))
                peaks.add(index, substance, testing_rate(q, group.kg_per_day, group.hours_per_day))
        return outcome(gross, peaks)
