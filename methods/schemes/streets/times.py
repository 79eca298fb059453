"""Flows of different times of day, whose peaks take turns."""

import re
from collections.abc import Iterator, Sequence

from methods.core.findings import Finding, warning
from methods.core.run import Run
from methods.core.tally import Peaks, alternating_rate, combined_rate
from methods.schemes.streets import readings
from methods.schemes.streets.inputs import Flow

_WORDS = {
    "утро": r"\bутр(о|ом|а|ен)",
    "вечер": r"\bвечер",
    "ночь": r"\bноч(ь|н|и)",
    "межпик": r"\b(меж|вне) ?пик|\bостальн\w+ (врем|час)",
    "день": r"\b(день\b|дн[её]м\b|дневн)",
}
_CLOCK = re.compile(r"(\d\d?[:.]\d\d|\d\d?) ?(?:[-–—]|до) ?(\d\d?[:.]\d\d|\d\d?(?= ?ч))")


def time_in_name(name: str) -> str:
    """«утро» for «В центр, утренний пик»."""
    text = name.lower()
    if clock := _CLOCK.search(text):
        return "–".join(clock.groups())
    return next((time for time, pattern in _WORDS.items() if re.search(pattern, text)), "")


def _time_of(flow: Flow) -> str:
    return " ".join(flow.time_of_day.lower().split()) if flow.simultaneous else ""


class FlowPeaks(Peaks):
    """Simultaneous flows add within their time of day, and those with none add to each."""

    def __init__(self, run: Run, flows: Sequence[Flow]) -> None:
        super().__init__(run, flows)
        self._times = [_time_of(flow) for flow in flows]
        self._distinct = list(dict.fromkeys(filter(None, self._times)))

    def _worst(self, pollutant: str, groups: dict[int, Sequence[float]]) -> tuple[float, int | None]:
        if len(self._distinct) < 2:
            return super()._worst(pollutant, groups)
        self._run.note(readings.TIMES_OF_DAY)
        alone = [rate for at, (rate,) in groups.items() if not self._simultaneous[at]]
        together = [(self._times[at], rate) for at, (rate,) in groups.items() if self._simultaneous[at]]
        rates = []
        for time in self._distinct:
            if present := [rate for own, rate in together if own in ("", time)]:
                rates.append(combined_rate(present, []))
                self._run.mark(rates[-1], None, pollutant, label=time)
        worst = alternating_rate([*rates, *alone])
        self._run.mark(worst, None, pollutant)
        return worst, None


def check_times(flows: Sequence[Flow]) -> Iterator[Finding]:
    """Peaks that are added, though their flows seem to follow one another."""
    ticked = [flow for flow in flows if flow.simultaneous]
    untimed = [flow for flow in ticked if not _time_of(flow)]
    named = dict.fromkeys(filter(None, (_time_of(flow) or time_in_name(flow.name) for flow in ticked)))
    hours = [flow.hours_per_day for flow in untimed]
    if len(named) > 1 and any(time_in_name(flow.name) for flow in untimed):
        sign = f"в названиях разное время суток ({', '.join(named)})"
    elif len(hours) > 1 and abs(sum(hours) - 24) < 1e-6 and len(set(hours)) > 1:
        sign = "их часы составляют ровно сутки"
    else:
        return
    message = (
        f"пики потоков сложены, хотя {sign}, и разовый выброс может быть завышен. "
        "Укажите у каждого потока «Часть суток»: сложатся только потоки с одинаковой"
    )
    yield warning("times_of_day_added", message, "groups")
