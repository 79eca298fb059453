"""A road machine: how the user describes it, and its factors."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import Field

from methods.core.conditions import PERIODS
from methods.core.fields import About, Group, Model
from methods.core.findings import Finding, warning
from methods.core.reference import Reference
from methods.core.run import Run
from methods.core.tables import SEPARATOR, join_key
from methods.schemes.depots.common import in_period
from methods.schemes.depots.vehicles import size_titles

CHASSIS = {"wheeled": "колёсная", "tracked": "гусеничная"}
WITHOUT_STARTING_ENGINE = 1
_TABLE = "machine_factors"
_STARTER_HINT = "Без электростартера дизель заводят бензиновым пусковым двигателем"


class Machine(Model):
    chassis: Annotated[Literal["wheeled", "tracked"], About("Ходовая часть", choices=CHASSIS)]
    power_class: Annotated[int, Field(ge=1, le=7), About("Категория мощности")]
    electric_starter: Annotated[bool, About("Электростартер", hint=_STARTER_HINT)] = True

    @property
    def has_starting_engine(self) -> bool:
        return not self.electric_starter and self.power_class != WITHOUT_STARTING_ENGINE

    @classmethod
    def presets(cls, reference: Reference) -> list[tuple[str, dict[str, Any]]]:
        return [
            (f"{chassis_title}, {power}", {"chassis": chassis, "power_class": number})
            for chassis, chassis_title in CHASSIS.items()
            for number, power in reference.cached(size_titles, "machine").items()
        ]


class MachineGroup(Group):
    machine: Annotated[Machine, About("Класс машины", hint="По ходовой части и мощности двигателя")]


class MachineFactors(NamedTuple):
    """g/min. `from_diesel` is false for what only the starting engine emits."""

    starter: float
    warmup: dict[str, float]
    move: dict[str, float]
    idle: float
    from_diesel: bool = True


def check_machine(machine: Machine) -> Iterator[Finding]:
    if not machine.electric_starter and not machine.has_starting_engine:
        message = "у машин до 20 кВт пускового двигателя нет: его выброс не учтён"
        yield warning("no_starting_engine", message, "machine", "electric_starter")


def machine_factors(run: Run, machine: Machine) -> dict[str, MachineFactors]:
    return run.cached(_factors, machine.power_class, machine.has_starting_engine)


def _factors(run: Run, power_class: int, has_starting_engine: bool) -> dict[str, MachineFactors]:
    starter = _all_year(run, power_class, "starter", "petrol") if has_starting_engine else {}
    no_starter = run.fixed(0.0, "пусковой двигатель не используется или не выбрасывает это вещество")
    factors = {
        pollutant: MachineFactors(
            starter.pop(pollutant, no_starter),
            _by_period(run, power_class, "warmup", pollutant),
            _by_period(run, power_class, "move", pollutant),
            idle,
        )
        for pollutant, idle in _all_year(run, power_class, "idle", "diesel").items()
    }
    zero = run.fixed(0.0, "это вещество выбрасывает только пусковой двигатель")
    zeros = dict.fromkeys(PERIODS, zero)
    return factors | {name: MachineFactors(m_s, zeros, zeros, zero, False) for name, m_s in starter.items()}


def _all_year(run: Run, power_class: int, mode: str, fuel: str) -> dict[str, float]:
    row = join_key(power_class, mode)
    names = (column.partition(SEPARATOR)[0] for column in run.edition.row(_TABLE, row).cells)
    return {
        f"CH:{fuel}" if name == "CH" else name: run.cell(_TABLE, row, join_key(name, "all"))
        for name in names
        if name != "Pb" or run.conditions.leaded_petrol
    }


def _by_period(run: Run, power_class: int, mode: str, pollutant: str) -> dict[str, float]:
    row, name = join_key(power_class, mode), pollutant.partition(":")[0]
    warm, cold = (run.cell(_TABLE, row, join_key(name, period)) for period in ("warm", "cold"))
    return {period: warm if period == "warm" else in_period(run, cold, name, period) for period in PERIODS}
