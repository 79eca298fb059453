"""What the depot schemes share: their methods, notation, periods, distances and averaging."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import mul
from typing import Annotated

from pydantic import Field

from methods.core.conditions import PERIOD_LIMITS, period_at
from methods.core.fields import About, Amount, Group, by_month
from methods.core.findings import Finding, warning
from methods.core.formulas import Notation
from methods.core.numbers import month_ranges, significant
from methods.core.run import Condition, Run, Span
from methods.core.scheme import Method
from methods.core.terms import largest, total

FAMILY = "Автотранспортные предприятия и базы дорожной техники"


def niiat_source(subject: str) -> str:
    return (
        f"Методика проведения инвентаризации выбросов загрязняющих веществ в атмосферу для {subject} "
        "(расчётным методом). М., НИИАТ, 1998, с дополнениями 1999 г."
    )


_LETTER = " и письмом НИИ Атмосфера от 25.04.2013"
MOTOR_DEPOTS = Method(FAMILY, niiat_source("автотранспортных предприятий") + _LETTER, order=1)
MACHINERY_BASES = Method(FAMILY, niiat_source("баз дорожной техники") + _LETTER, order=1)
LONGEST_LIKELY_KM = 5
FIVE_IS_TRANSITIONAL = (
    "Месяц с температурой ровно +5 °C отнесён к переходному периоду: так задано в настройках."
)
ZERO_IS_AN_HOUR = (
    "Время пика 0 теперь означает 60 минут, а считалось как 20, и разовый выброс был втрое выше."
)
ACCEPT_NEW_FIGURES = "нажмите в инвентаризации «Сравнить с новыми» и примите новые цифры"
PEAK_HINT = "0 означает 60; меньше 20 минут считается как 20"

Distances = Annotated[list[Amount], Field(min_length=2, max_length=2)]
NEAREST_FARTHEST = ("ближнее место", "дальнее место")
PeakMinutes = Annotated[float, Field(ge=0, le=24 * 60)]

formula = Notation(
    m_w=("m_пр", "удельный выброс при прогреве", "г/мин"),
    m_l=("m_L", "пробеговый выброс", "г/км"),
    m_i=("m_хх", "удельный выброс на холостом ходу", "г/мин"),
    t_w=("t_пр", "время прогрева", "мин"),
    t_i=("t_хх", "время работы на холостом ходу", "мин"),
    l_1=("L_1", "пробег при выезде", "км"),
    l_2=("L_2", "пробег при возврате", "км"),
    m_1=("M_1", "выброс при выезде", "г"),
    m_2=("M_2", "выброс при возврате", "г"),
    nearest=("L_б", "пробег от ближайшего места стоянки", "км"),
    farthest=("L_д", "пробег от самого дальнего места стоянки", "км"),
    minutes=("t_ср", "продолжительность самого напряжённого периода", "мин"),
    shortest=("t_мин", "наименьшее время осреднения", "мин"),
    seconds=("T", "время осреднения", "с"),
    per_day=("N", "количество в сутки", "шт."),
    days=("D", "рабочих дней в месяце", "дн."),
    count=("n", "количество за указанные месяцы", "шт."),
    peak=("N_пик", "количество за самый напряжённый период", "шт."),
)


def _midway(nearest: float, farthest: float) -> float:
    return (nearest + farthest) / 2


exit_distance = formula("L_1", "средний пробег при выезде", unit="км")(_midway)
entry_distance = formula("L_2", "средний пробег при возврате", unit="км")(_midway)


@formula("T", "время осреднения", unit="с", clause="письмо 2013 г., п. 4")
def averaging_time(minutes: float, shortest: float) -> float:
    return 60 * largest([minutes, shortest])


@formula("n", "количество за указанные месяцы", unit="шт.")
def span_count(per_day: Sequence[float], days: Sequence[float]) -> float:
    return total(list(map(mul, per_day, days)))


@formula("M_i", "валовый выброс при выездах и возвратах", unit="т")
def trips_gross(m_1: float, m_2: float, count: float) -> float:
    return (m_1 + m_2) * count * 1e-6


@formula("G_гр", "разовый выброс группы при выезде", unit="г/с")
def leaving_rate(m_1: float, peak: float, seconds: float) -> float:
    return m_1 * peak / seconds


def constant(run: Run, name: str) -> float:
    return run.cell("constants", name)


def averaging_seconds(run: Run, minutes: float) -> float:
    return averaging_time(minutes, constant(run, "min_averaging_min"))


def hour_if_zero(run: Run, minutes: float) -> float:
    return minutes if float(minutes) else run.fixed(60.0, "время пика указано как 0 и принято равным часу")


def check_zero_minutes(minutes: float | None, *path: str) -> Iterator[Finding]:
    """For the first version of a scheme, which takes 0 for the shortest period."""
    if minutes == 0:
        message = f"прежняя версия схемы считает 0 как 20 минут, а не 60. Укажите 60 или {ACCEPT_NEW_FIGURES}"
        yield warning("zero_minutes_as_shortest", message, *path)


def span_counts(
    run: Run, spans: Sequence[Span[Condition]], per_day: float | list[float]
) -> list[tuple[Condition, float]]:
    """Each span's condition, and how many times something happens in it."""
    counts, days, count = by_month(per_day), run.days, run.direct(span_count)
    return [(span.condition, count(span.pick(counts), span.pick(days))) for span in spans]


def in_spans(spans: Sequence[Span[Condition]], monthly: float | list[float]) -> list[tuple[Condition, float]]:
    """Each span's condition, and a monthly input's value in it. The spans were made for this input."""
    values = by_month(monthly)
    return [(span.condition, values[span.months[0]]) for span in spans]


def temperatures(run: Run, *, for_maximum: bool) -> list[float]:
    # Item 2 of the 2013 letter: maxima use the mean minimum of each month.
    return run.conditions.mean_min_c if for_maximum else run.conditions.mean_c


def period_of(run: Run, temperature: float) -> str:
    cold_below, warm_from = (float(constant(run, name)) for name in PERIOD_LIMITS)
    five = run.header.conventions.five_is_transitional
    if five and temperature == warm_from:
        run.note(FIVE_IS_TRANSITIONAL)
    return period_at(temperature, cold_below, warm_from, five_is_transitional=five)


def periods(run: Run, for_maximum: bool) -> tuple[str, ...]:
    return tuple(period_of(run, t) for t in temperatures(run, for_maximum=for_maximum))


def in_period(run: Run, cold: float, pollutant: str, period: str) -> float:
    """A cold or transitional factor, given the cold one."""
    if period == "cold" or pollutant == "NOx":
        return cold
    return cold * constant(run, "transitional_share")


def warm_up_minutes(run: Run, kind: str, temperature: float) -> float:
    """The first band of the table whose lower limit is reached."""
    columns = run.edition.row("warmup_minutes", kind).cells
    reached = [column for column in columns if column != "any" and temperature >= float(column)]
    return run.cell("warmup_minutes", kind, max(reached, key=float, default="any"))


def check_distance(km: float | None, *path: str | int) -> Iterator[Finding]:
    if km is not None and km > LONGEST_LIKELY_KM:
        message = f"{significant(km)} км — это много для территории предприятия. Не в метрах ли указано?"
        yield warning("distance_too_long", message, *path)


def check_distances(distances: list[float] | None, name: str) -> Iterator[Finding]:
    if distances is not None:
        if distances[0] > distances[1]:
            yield warning("nearest_above_farthest", "ближнее место дальше дальнего", name)
        yield from check_distance(max(distances), name)


def check_peak(
    per_day: float | list[float], peak: float | list[float], name: str = "peak"
) -> Iterator[Finding]:
    lowest, highest = (min(peak), max(peak)) if isinstance(peak, list) else (peak, peak)
    if lowest > 0 and highest <= (min(per_day) if isinstance(per_day, list) else per_day):
        return
    # The day's count is a mean: with 0.8 a day, there are days on which a whole vehicle leaves.
    months = list(enumerate(zip(map(math.ceil, by_month(per_day)), by_month(peak), strict=True)))
    for code, message, found in (
        ("peak_is_zero", "есть движение, а в пик указан ноль", [m for m, (n, p) in months if n and not p]),
        ("peak_above_day", "в пик указано больше, чем за сутки", [m for m, (n, p) in months if p > n]),
    ):
        if found:
            yield warning(code, message if len(found) == 12 else f"{message}: {month_ranges(found)}", name)


def check_some_simultaneous(groups: Sequence[Group]) -> Iterator[Finding]:
    if len(groups) > 1 and not any(group.simultaneous for group in groups):
        message = "ни одна группа не отмечена как одновременная: в разовый выброс войдёт только одна из них"
        yield warning("none_simultaneous", message, "groups")


EXIT_KM = About("Пробег до выезда", "км", parts=NEAREST_FARTHEST)
ENTRY_KM = About("Пробег от въезда", "км", "Если не указан, равен пробегу до выезда", parts=NEAREST_FARTHEST)


def exit_km(modes: Sequence[str]) -> About:
    return replace(EXIT_KM, when={"mode": modes}, needed=True)


def entry_km(modes: Sequence[str]) -> About:
    return replace(ENTRY_KM, when={"mode": modes})
