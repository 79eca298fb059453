"""Work on the site in half-hour cycles, for road machines and forklifts."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Any, Protocol

from pydantic import Field

from methods.core.fields import Amount, by_month
from methods.core.findings import Finding, error
from methods.core.numbers import significant
from methods.core.run import Run, Span
from methods.core.tally import Gross, Peaks
from methods.core.terms import total
from methods.schemes.depots import common
from methods.schemes.shared import filled

HOURS_ARE_PER_MACHINE = (
    "Время работы в сутки задано для каждой машины. В АТП-Эколог это суммарное время всех машин типа: "
    "его нужно разделить на их число."
)
CYCLE_MINUTES = 30
CYCLE_PARTS = ("движение без нагрузки", "работа под нагрузкой", "холостой ход")
USUAL_CYCLE = [12.0, 13.0, 5.0]

Cycle = Annotated[list[Amount], Field(min_length=3, max_length=3)]

formula = common.formula.extended(
    m_s=("m_п", "удельный выброс пускового двигателя", "г/мин"),
    t_s=("t_п", "время работы пускового двигателя", "мин"),
    m_m=("m_дв", "удельный выброс при движении", "г/мин"),
    speed=("v", "скорость движения", "км/ч"),
    k_load=("k_нагр", "увеличение выброса под нагрузкой", ""),
    t_moving=("t_дв", "движение без нагрузки за 30 минут", "мин"),
    t_load=("t_нагр", "работа под нагрузкой за 30 минут", "мин"),
    t_idling=("t_хол", "холостой ход за 30 минут", "мин"),
    half_hour=("H", "выброс одной машины за 30 минут работы", "г"),
    hours=("t_сут", "время работы одной машины в сутки", "ч"),
    machine_hours=("T_раб", "время работы всех машин за указанные месяцы", "маш.-ч"),
    at_once=("N_30", "машин, работающих в течение одних 30 минут", "шт."),
)


class Worker(Protocol):
    @property
    def per_day(self) -> float | list[float]: ...
    @property
    def hours_per_day(self) -> float | list[float] | None: ...
    @property
    def working_at_once(self) -> float | list[float] | None: ...


@formula("H", "выброс одной машины за 30 минут работы", unit="г")
def cycle_grams(
    m_m: float, k_load: float, m_i: float, t_moving: float, t_load: float, t_idling: float
) -> float:
    return m_m * t_moving + k_load * m_m * t_load + m_i * t_idling


@formula("T_раб", "время работы всех машин за указанные месяцы", unit="маш.-ч")
def span_hours(hours: Sequence[float], per_day: Sequence[float], days: Sequence[float]) -> float:
    return total([each * count * day for each, count, day in zip(hours, per_day, days, strict=True)])


@formula("M_i", "валовый выброс при работе на площадке", unit="т")
def work_gross(half_hour: float, machine_hours: float) -> float:
    return 2 * half_hour * machine_hours * 1e-6


@formula("G_гр", "разовый выброс группы при работе на площадке", unit="г/с")
def work_rate(half_hour: float, at_once: float) -> float:
    return half_hour * at_once / 1800


class GroupTonnes:
    """One group's gross by pollutant, gathered from its trips and its work."""

    def __init__(self) -> None:
        self._parts: dict[str, tuple[list[Span[Any]], list[float]]] = {}

    def add(self, pollutant: str, spans: Sequence[Span[Any]], tonnes: list[float]) -> None:
        known_spans, known_tonnes = self._parts.setdefault(pollutant, ([], []))
        known_spans += spans
        known_tonnes += tonnes

    def add_to(self, gross: Gross, group: int) -> None:
        for pollutant, (spans, tonnes) in self._parts.items():
            gross.add_by_span(group, pollutant, spans, tonnes)


def add_work(
    run: Run,
    index: int,
    group: Worker,
    half_hours: Mapping[str, Mapping[str, float]],
    tonnes: GroupTonnes,
    peaks: Peaks,
) -> None:
    """`half_hours` holds the grams of one cycle, by pollutant and period."""
    run.note(HOURS_ARE_PER_MACHINE)
    working = filled(group.working_at_once)
    by_mean = run.spans(run.cached(common.periods, False))
    by_minimum = run.spans(run.cached(common.periods, True), working)
    each, per_day = by_month(filled(group.hours_per_day)), by_month(group.per_day)
    hours = [(s.condition, span_hours(s.pick(each), s.pick(per_day), s.pick(run.days))) for s in by_mean]
    at_once = common.in_spans(by_minimum, working)
    gross_of, rate_of = run.direct(work_gross), run.direct(work_rate)
    for pollutant, grams in half_hours.items():
        tonnes.add(pollutant, by_mean, [gross_of(grams[period], time) for period, time in hours])
        rates = [rate_of(grams[period], n) for period, n in at_once]
        peaks.add_by_span(index, pollutant, by_minimum, rates)


def check_cycle(minutes: list[float]) -> Iterator[Finding]:
    if abs(sum(minutes) - CYCLE_MINUTES) > 1e-6:
        message = f"в сумме должно быть {CYCLE_MINUTES} минут, а выходит {significant(sum(minutes))}"
        yield error(message, "cycle_minutes")
