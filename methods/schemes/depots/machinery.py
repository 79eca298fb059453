"""Road machines on their park and at work on the site: site types 8 and 9."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from methods.core.conditions import PERIODS, Conditions
from methods.core.findings import Finding, error
from methods.core.run import Run
from methods.core.scheme import Outcome, Scheme, SiteType, register, superseded
from methods.core.tally import Gross, Peaks, outcome_of_parts
from methods.schemes.depots import common, work
from methods.schemes.depots import machinery_inputs as modes
from methods.schemes.depots.common import constant
from methods.schemes.depots.machinery_inputs import MachineryGroup, MachineryInputs
from methods.schemes.depots.machines import MachineFactors, check_machine, machine_factors
from methods.schemes.depots.parking import RETURN_IS_WARM
from methods.schemes.depots.warm_up import Regime, Start, starts
from methods.schemes.shared import filled

IDLE_ONLY = "В режиме «только холостой ход» двигатель работает вхолостую всё заданное время работы."
WARM_GARAGE = "В отапливаемом гараже пуск и прогрев машин весь год считаются как при +5 °C."

formula = work.formula.extended(
    t_1=("t_1", "время движения при выезде", "мин"),
    t_2=("t_2", "время движения при возврате", "мин"),
)


@formula("t_1", "время движения при выезде", unit="мин")
def exit_time(l_1: float, speed: float) -> float:
    return 60 * l_1 / speed


@formula("t_2", "время движения при возврате", unit="мин")
def entry_time(l_2: float, speed: float) -> float:
    return 60 * l_2 / speed


@formula("M_1", "выброс при выезде", unit="г")
def leaving(
    m_s: float, t_s: float, m_w: float, t_w: float, m_m: float, t_1: float, m_i: float, t_i: float
) -> float:
    return m_s * t_s + m_w * t_w + m_m * t_1 + m_i * t_i


@formula("M_1", "выброс при выезде без пробега", unit="г")
def leaving_without_run(m_s: float, t_s: float, m_w: float, t_w: float, m_i: float, t_i: float) -> float:
    return m_s * t_s + m_w * t_w + m_i * t_i


@formula("M_1", "пробеговый выброс при выезде", unit="г")
def leaving_run(m_m: float, t_1: float) -> float:
    return m_m * t_1


@formula("M_2", "выброс при возврате", unit="г")
def returning(m_m: float, t_2: float, m_i: float, t_i: float) -> float:
    return m_m * t_2 + m_i * t_i


@formula("M_2", "выброс при возврате без пробега", unit="г")
def returning_without_run(m_i: float, t_i: float) -> float:
    return m_i * t_i


@formula("M_2", "пробеговый выброс при возврате", unit="г")
def returning_run(m_m: float, t_2: float) -> float:
    return m_m * t_2


@formula("H", "выброс одной машины за 30 минут холостого хода", unit="г")
def idling_grams(m_i: float) -> float:
    return 30 * m_i


@dataclass
class _Trips:
    """Departures and returns."""

    inputs: MachineryInputs
    run: Run

    def __post_init__(self) -> None:
        inputs, run = self.inputs, self.run
        self.regime = Regime("machine", inputs.storage or "unheated")
        self.seconds = common.averaging_seconds(run, inputs.exit_minutes)
        self.peaks = Peaks(run, inputs.groups)
        self._times: dict[str, tuple[float, float]] = {}
        if inputs.mode in modes.WITH_RUNNING:
            self.l_1 = common.exit_distance(*filled(inputs.exit_km))
            self.l_2 = common.entry_distance(*filled(inputs.entry_km or inputs.exit_km))
        if inputs.storage == "warm":
            run.note(WARM_GARAGE)
        elif inputs.mode in ("full", "load_full"):
            run.note(RETURN_IS_WARM)

    def times(self, chassis: str) -> tuple[float, float]:
        if chassis not in self._times:
            speed = constant(self.run, f"{chassis}_speed_kmh")
            self._times[chassis] = exit_time(self.l_1, speed), entry_time(self.l_2, speed)
        return self._times[chassis]

    def grams(
        self, m: MachineFactors, chassis: str, distinct: Iterable[Start]
    ) -> dict[Start, tuple[float, float]]:
        """Of one departure and of one return, for each way of starting."""
        if self.inputs.mode == "run_only":
            t_1, t_2 = self.times(chassis)
            return {
                s: (leaving_run(m.move[s.period], t_1), returning_run(m.move[s.period], t_2))
                for s in distinct
            }
        (m_s, m_w, m_m, m_i, _), (t_s, t_i) = m, self.run.cached(_fixed_minutes)
        if self.inputs.mode == "no_run":
            m_2 = returning_without_run(m_i, t_i)
            return {
                s: (leaving_without_run(m_s, t_s[s.period], m_w[s.period], s.minutes, m_i, t_i), m_2)
                for s in distinct
            }
        t_1, t_2 = self.times(chassis)
        leave, m_2 = self.run.direct(leaving), returning(m_m["warm"], t_2, m_i, t_i)
        return {
            s: (leave(m_s, t_s[s.period], m_w[s.period], s.minutes, m_m[s.period], t_1, m_i, t_i), m_2)
            for s in distinct
        }

    def add(self, index: int, group: MachineryGroup, tonnes: work.GroupTonnes) -> None:
        run, peak, warms_up = self.run, filled(group.peak), self.inputs.mode in modes.WITH_WARM_UP
        own = group.own_warmup if warms_up else None
        by_mean = run.spans(starts(run, self.regime, for_maximum=False, own=own))
        by_minimum = run.spans(starts(run, self.regime, for_maximum=True, own=own), peak)
        counts, in_peak = common.span_counts(run, by_mean, group.per_day), common.in_spans(by_minimum, peak)
        distinct = dict(counts + in_peak)
        gross_of, rate_of = run.direct(common.trips_gross), run.direct(common.leaving_rate)
        for pollutant, m in machine_factors(run, group.machine).items():
            if m.from_diesel or warms_up:
                grams = self.grams(m, group.machine.chassis, distinct)
                tonnes.add(pollutant, by_mean, [gross_of(*grams[start], n) for start, n in counts])
                rates = [rate_of(grams[start][0], n, self.seconds) for start, n in in_peak]
                self.peaks.add_by_span(index, pollutant, by_minimum, rates)


def _fixed_minutes(run: Run) -> tuple[dict[str, float], float]:
    """Of the starting engine by period, and of idling at the gate."""
    return {period: constant(run, f"starter_{period}_min") for period in PERIODS}, constant(
        run, "gate_idle_min"
    )


def _half_hours(run: Run, group: MachineryGroup, mode: str, minutes: Sequence[float]) -> work.HalfHours:
    factors = {name: m for name, m in machine_factors(run, group.machine).items() if m.from_diesel}
    if mode == "idle_only":
        run.note(IDLE_ONLY)
        return {name: dict.fromkeys(PERIODS, idling_grams(m.idle)) for name, m in factors.items()}
    k_load, cycle = constant(run, "load_factor"), run.direct(work.cycle_grams)
    return {
        name: {p: cycle(m.move[p], k_load, m.idle, *minutes) for p in PERIODS} for name, m in factors.items()
    }


@superseded(common.ZERO_IS_AN_HOUR)
class Machinery(Scheme[MachineryInputs, MachineryGroup]):
    key = "machinery"
    title = "Дорожная техника на стоянке"
    found_by = (
        *("спецтехника", "трактор", "экскаватор", "бульдозер"),
        *("грейдер", "каток", "кран", "стройплощадка"),
    )
    method = common.MACHINERY_BASES
    inputs = MachineryInputs
    seasonal = True
    readings = (RETURN_IS_WARM, WARM_GARAGE, work.HOURS_ARE_PER_MACHINE, IDLE_ONLY)
    site_types = (
        SiteType(
            "Дорожная техника на неотапливаемой стоянке", 8, {"storage": "unheated"}, "machinery_unheated"
        ),
        SiteType(
            "Дорожная техника на закрытой отапливаемой стоянке", 9, {"storage": "warm"}, "machinery_warm"
        ),
    )

    def calculate(self, inputs: MachineryInputs, run: Run) -> Outcome:
        gross, at_work = Gross(run), Peaks(run, inputs.groups)
        trips = _Trips(inputs, run) if inputs.mode in modes.WITH_TRIPS else None
        for index, group in enumerate(inputs.groups):
            tonnes = work.GroupTonnes()
            if trips:
                trips.add(index, group, tonnes)
            if inputs.mode in modes.WITH_WORK:
                half_hours = partial(_half_hours, run, group, inputs.mode)
                work.add_work(run, index, group, half_hours, tonnes, at_work)
            tonnes.add_to(gross, index)
        return outcome_of_parts(gross, [trips.peaks, at_work] if trips else [at_work], together=False)

    def check(self, inputs: MachineryInputs, conditions: Conditions) -> Iterator[Finding]:
        if inputs.storage is None and inputs.mode == "full":
            yield error("не заполнено", "storage", code="missing")
        if inputs.storage == "warm" and inputs.mode != "full":
            yield error("отапливаемая стоянка считается только в полном режиме", "mode")
        if inputs.mode in modes.WITH_RUNNING:
            yield from common.check_distances(inputs.exit_km, "exit_km")
            yield from common.check_distances(inputs.entry_km, "entry_km")
        if self.version == 1 and inputs.mode in modes.WITH_TRIPS:
            yield from common.check_zero_minutes(inputs.exit_minutes, "exit_minutes")
        for index, group in enumerate(inputs.groups):
            yield from (found.under("groups", index) for found in _check_in_mode(group, inputs.mode))

    def is_stationary(self, inputs: MachineryInputs) -> bool:
        return inputs.storage == "warm"


@register
class MachineryV2(Machinery):
    version = 2

    def calculate(self, inputs: MachineryInputs, run: Run) -> Outcome:
        minutes = common.hour_if_zero(run, inputs.exit_minutes)
        return super().calculate(inputs.model_copy(update={"exit_minutes": minutes}), run)


def _check_in_mode(group: MachineryGroup, mode: str) -> Iterator[Finding]:
    if mode in modes.WITH_WARM_UP:
        yield from check_machine(group.machine)
    if mode in modes.WITH_TRIPS:
        yield from common.check_peak(group.per_day, filled(group.peak))
    if mode in modes.WITH_WORK:
        yield from common.check_peak(group.per_day, filled(group.working_at_once), "working_at_once")
    if mode in modes.WITH_CYCLE:
        yield from work.check_cycle(group)
