"""Road machines on their park and at work on the site: site types 8 and 9."""

from collections.abc import Iterator
from dataclasses import dataclass

from methods.core.conditions import Conditions
from methods.core.findings import Finding, error
from methods.core.periods import PERIODS
from methods.core.run import Run
from methods.core.scheme import Outcome, Scheme, SiteType, register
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

    def grams(self, m: MachineFactors, chassis: str, start: Start) -> tuple[float, float]:
        """Of one departure and of one return."""
        period = start.period
        if self.inputs.mode == "run_only":
            t_1, t_2 = self.times(chassis)
            return leaving_run(m.move[period], t_1), returning_run(m.move[period], t_2)
        t_s, t_i = constant(self.run, f"starter_{period}_min"), constant(self.run, "gate_idle_min")
        if self.inputs.mode == "no_run":
            m_1 = leaving_without_run(m.starter, t_s, m.warmup[period], start.minutes, m.idle, t_i)
            return m_1, returning_without_run(m.idle, t_i)
        t_1, t_2 = self.times(chassis)
        m_1 = leaving(m.starter, t_s, m.warmup[period], start.minutes, m.move[period], t_1, m.idle, t_i)
        return m_1, returning(m.move["warm"], t_2, m.idle, t_i)

    def add(self, index: int, group: MachineryGroup, tonnes: work.GroupTonnes) -> None:
        run, peak, warms_up = self.run, filled(group.peak), self.inputs.mode in modes.WITH_WARM_UP
        own = group.own_warmup if warms_up else None
        by_mean = run.spans(starts(run, self.regime, for_maximum=False, own=own))
        by_minimum = run.spans(starts(run, self.regime, for_maximum=True, own=own), peak)
        counts = list(zip(by_mean, common.span_counts(run, by_mean, group.per_day), strict=True))
        in_peak = list(zip(by_minimum, common.in_spans(by_minimum, peak), strict=True))
        distinct = dict.fromkeys(span.condition for span in by_mean + by_minimum)
        for pollutant, m in machine_factors(run, group.machine).items():
            if m.from_diesel or warms_up:
                grams = {start: self.grams(m, group.machine.chassis, start) for start in distinct}
                tonnes.add(
                    pollutant, by_mean, [common.trips_gross(*grams[s.condition], n) for s, n in counts]
                )
                rates = [common.leaving_rate(grams[s.condition][0], n, self.seconds) for s, n in in_peak]
                self.peaks.add_by_span(index, pollutant, by_minimum, rates)


def _half_hours(run: Run, group: MachineryGroup, mode: str) -> dict[str, dict[str, float]]:
    factors = {name: m for name, m in machine_factors(run, group.machine).items() if m.from_diesel}
    if mode == "idle_only":
        run.note(IDLE_ONLY)
        return {name: dict.fromkeys(PERIODS, idling_grams(m.idle)) for name, m in factors.items()}
    k_load = constant(run, "load_factor")
    return {
        name: {p: work.cycle_grams(m.move[p], k_load, m.idle, *group.cycle_minutes) for p in PERIODS}
        for name, m in factors.items()
    }


@register
class Machinery(Scheme[MachineryInputs, MachineryGroup]):
    key = "machinery"
    title = "Дорожная техника на стоянке"
    method = common.MACHINERY_BASES
    inputs = MachineryInputs
    seasonal = True
    readings = (RETURN_IS_WARM, WARM_GARAGE, work.HOURS_ARE_PER_MACHINE, IDLE_ONLY)
    site_types = (
        SiteType("Дорожная техника на неотапливаемой стоянке", 8, {"storage": "unheated"}),
        SiteType("Дорожная техника на закрытой отапливаемой стоянке", 9, {"storage": "warm"}),
    )

    def calculate(self, inputs: MachineryInputs, run: Run) -> Outcome:
        gross, at_work = Gross(run), Peaks(run, inputs.groups)
        trips = _Trips(inputs, run) if inputs.mode in modes.WITH_TRIPS else None
        for index, group in enumerate(inputs.groups):
            tonnes = work.GroupTonnes()
            if trips:
                trips.add(index, group, tonnes)
            if inputs.mode in modes.WITH_WORK:
                work.add_work(run, index, group, _half_hours(run, group, inputs.mode), tonnes, at_work)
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
        for index, group in enumerate(inputs.groups):
            yield from (found.under("groups", index) for found in _check_in_mode(group, inputs.mode))

    def is_stationary(self, inputs: MachineryInputs) -> bool:
        return inputs.storage == "warm"


def _check_in_mode(group: MachineryGroup, mode: str) -> Iterator[Finding]:
    if mode in modes.WITH_WARM_UP:
        yield from check_machine(group.machine)
    if mode in modes.WITH_TRIPS:
        yield from common.check_peak(group.per_day, filled(group.peak))
    if mode in modes.WITH_WORK:
        yield from common.check_peak(group.per_day, filled(group.working_at_once), "working_at_once")
    if mode in modes.WITH_CYCLE:
        yield from work.check_cycle(group.cycle_minutes)
