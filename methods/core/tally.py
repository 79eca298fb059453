"""Combines the figures of groups into those of a site: gross adds, and maxima follow simultaneity."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from functools import lru_cache
from operator import itemgetter
from typing import Any, Self

from methods.core.fields import Group
from methods.core.formulas import Notation
from methods.core.run import Run, Span
from methods.core.scheme import Outcome
from methods.core.terms import largest, total

formula = Notation(
    span_tonnes=("M_i", "валовый выброс за часть года или по части расчёта", "т"),
    group_tonnes=("M_гр", "валовый выброс группы", "т/год"),
    together=("G_одн", "разовый выброс группы, отмеченной как одновременная", "г/с"),
    alone=("G_гр", "разовый выброс прочей группы", "г/с"),
    month_rates=("G_мес", "разовый выброс участка в месяце", "г/с"),
    part_rates=("G_ч", "разовый выброс части участка или вида работ", "г/с"),
    amounts=("X", "выброс оксидов азота или углеводородов", "т/год или г/с"),
    shares=("d", "доля вещества в нём", ""),
)

Spread = Callable[[list[float]], Sequence[float]]
Feeds = list[tuple[str, float | None]]
# Takes a group, a pollutant, what the group added of it, and the month of each figure; gives them as terms.
AsTerms = Callable[[int, str, Sequence[float], Sequence[int | None]], Sequence[float]]


@formula("M_гр", "валовый выброс группы", unit="т/год")
def group_gross(span_tonnes: Sequence[float]) -> float:
    return total(span_tonnes)


@formula("M", "валовый выброс участка", unit="т/год")
def site_gross(group_tonnes: Sequence[float]) -> float:
    return total(group_tonnes)


@formula("G", "разовый выброс участка с учётом одновременности", unit="г/с")
def combined_rate(together: Sequence[float], alone: Sequence[float]) -> float:
    return largest([total(together), *alone] if together else alone)


@formula("G_max", "максимальный разовый выброс: худший месяц", unit="г/с")
def worst_rate(month_rates: Sequence[float]) -> float:
    return largest(month_rates)


@formula("G_max", "максимальный разовый выброс: части работают одновременно", unit="г/с")
def joint_rate(part_rates: Sequence[float]) -> float:
    return total(part_rates)


@formula("G_max", "максимальный разовый выброс: части работают поочерёдно", unit="г/с")
def alternating_rate(part_rates: Sequence[float]) -> float:
    return largest(part_rates)


def _weighted(amounts: Sequence[float], shares: Sequence[float]) -> float:
    return total([share * amount for amount, share in zip(amounts, shares, strict=True)])


substance_gross = formula("M", "валовый выброс вещества", unit="т/год")(_weighted)
substance_rate = formula("G", "разовый выброс вещества", unit="г/с")(_weighted)


def feeds_by_substance(run: Run, pollutants: Iterable[str]) -> dict[str, Feeds]:
    """For each substance, the pollutants that it comes from and its share of each."""
    feeds: dict[str, Feeds] = {}
    for pollutant in pollutants:
        for substance, share in run.substances_of(pollutant):
            feeds.setdefault(substance, []).append((pollutant, share))
    return feeds


def _is_whole(feeds: Feeds) -> bool:
    return len(feeds) == 1 and feeds[0][1] is None


def _shares(feeds: Feeds) -> list[float]:
    return [1.0 if share is None else share for _, share in feeds]


class Gross:
    """Tonnes a year. An `aside` sum, such as a part of the gross, stays out of the shares of groups."""

    def __init__(self, run: Run, *, aside: bool = False) -> None:
        self._run = run
        self._aside = aside
        self._groups: dict[str, list[float]] = defaultdict(list)
        self._owners: dict[str, list[int]] = defaultdict(list)
        run.enlist(self)

    def add(self, group: int, pollutant: str, tonnes: float) -> None:
        self._keep(group, pollutant, tonnes)
        if self._run.itemised and not self._aside:
            self._run.share_of_gross(group, pollutant, "", tonnes)

    def add_by_span(
        self, group: int, pollutant: str, spans: Sequence[Span[Any]], tonnes: list[float]
    ) -> None:
        """A span's condition, or its `period` attribute, names the period of the year."""
        if not self._run.itemised:
            self._keep(group, pollutant, sum(tonnes, 0.0))
            return
        for span, part in zip(spans, tonnes, strict=True):
            self._run.mark(part, group, pollutant, span.months)
            period = getattr(span.condition, "period", span.condition)
            self._run.share_of_gross(group, pollutant, period, part)
        self._keep(group, pollutant, group_gross(tonnes))

    def _keep(self, group: int, pollutant: str, tonnes: float) -> None:
        self._groups[pollutant].append(tonnes)
        self._owners[pollutant].append(group)
        if self._run.traced:
            self._run.mark(tonnes, group, pollutant)
        elif tonnes:
            self._run.emitting_groups.add(group)

    def by_substance(self) -> dict[str, float]:
        return self._run.combined(self)

    def added(self) -> dict[str, dict[int, list[float]]]:
        """By pollutant and group."""
        added: dict[str, dict[int, list[float]]] = {}
        for pollutant, figures in self._groups.items():
            for group, tonnes in zip(self._owners[pollutant], figures, strict=True):
                added.setdefault(pollutant, {}).setdefault(group, []).append(tonnes)
        return added

    def on_terms(self, run: Run, substance: str, as_terms: AsTerms) -> Self:
        """A copy for a traced run, with only what gives the substance."""
        twin, added = copy(self), self.added()
        twin._run, twin._groups = run, {}
        for pollutant, _ in feeds_by_substance(run, added)[substance]:
            terms = {
                group: iter(as_terms(group, pollutant, figures, [None] * len(figures)))
                for group, figures in added[pollutant].items()
            }
            twin._groups[pollutant] = [next(terms[group]) for group in self._owners[pollutant]]
        return twin

    def combine(self) -> dict[str, float]:
        sums = {pollutant: site_gross(groups) for pollutant, groups in self._groups.items()}
        for pollutant, tonnes in sums.items():
            self._run.mark(tonnes, None, pollutant)
        return {
            substance: sums[feeds[0][0]]
            if _is_whole(feeds)
            else substance_gross([sums[pollutant] for pollutant, _ in feeds], _shares(feeds))
            for substance, feeds in self._run.cached(feeds_by_substance, tuple(sums)).items()
        }


@lru_cache(maxsize=4096)
def _spread_over_months(spans: tuple[tuple[int, ...], ...]) -> Spread:
    """Turns a figure for each span into one for each of their months, in the order of the year."""
    order = [index for _, index in sorted((month, at) for at, months in enumerate(spans) for month in months)]
    return itemgetter(*order) if len(order) > 1 else tuple


class Peaks:
    """Grams a second. In each month: the sum over simultaneous groups, or any other group alone if larger."""

    def __init__(self, run: Run, groups: Sequence[Group]) -> None:
        self._run = run
        self._simultaneous = [group.simultaneous for group in groups]
        self._rates: dict[str, dict[int, Sequence[float]]] = defaultdict(dict)
        self._months: Sequence[int | None] = [None]
        self._spans: Sequence[Span[Any]] = ()
        self._spread: Spread = tuple
        self.worst_months: dict[str, int] = {}
        run.enlist(self)

    def add(self, group: int, pollutant: str, rate: float) -> None:
        """For a scheme without months."""
        self._run.mark(rate, group, pollutant)
        self._keep(group, pollutant, [rate])

    def add_by_span(self, group: int, pollutant: str, spans: Sequence[Span[Any]], rates: list[float]) -> None:
        """`spans` come from `Run.spans`."""
        if not spans:
            return
        if self._run.traced:
            for span, rate in zip(spans, rates, strict=True):
                self._run.mark(rate, group, pollutant, span.months)
        if spans is not self._spans:
            self._months, self._spans = self._run.months, spans
            self._spread = _spread_over_months(tuple([span.months for span in spans]))
        self._keep(group, pollutant, self._spread(rates))

    def _keep(self, group: int, pollutant: str, by_month: Sequence[float]) -> None:
        self._rates[pollutant][group] = by_month
        if group not in self._run.emitting_groups and any(map(float, by_month)):
            self._run.emitting_groups.add(group)

    def by_substance(self) -> dict[str, float]:
        return self._run.combined(self)

    def added(self) -> Mapping[str, Mapping[int, Sequence[float]]]:
        """By pollutant, group and month."""
        return self._rates

    def on_terms(self, run: Run, substance: str, as_terms: AsTerms) -> Self:
        """A copy for a traced run, with only what gives the substance."""
        twin = copy(self)
        twin._run, twin._rates, twin.worst_months = run, {}, {}
        for pollutant, _ in feeds_by_substance(run, self._rates)[substance]:
            groups = self._rates[pollutant].items()
            twin._rates[pollutant] = {
                at: as_terms(at, pollutant, rates, self._months) for at, rates in groups
            }
        return twin

    def combine(self) -> dict[str, float]:
        maxima = {}
        worst: dict[str, tuple[float, int | None]] = {}
        for substance, feeds in self._run.cached(feeds_by_substance, tuple(self._rates)).items():
            pollutant, share = feeds[0]
            if len(feeds) > 1:
                rate, month = self._worst(substance, self._mixed(substance, feeds))
            else:
                # A constant share changes neither the worst group nor the worst month.
                if pollutant not in worst:
                    worst[pollutant] = self._worst(pollutant, self._rates[pollutant])
                rate, month = worst[pollutant]
                rate = rate if share is None else substance_rate([rate], [share])
            maxima[substance] = rate
            if month is not None and float(rate):
                self.worst_months[substance] = month + 1
        return maxima

    def _mixed(self, substance: str, feeds: Feeds) -> dict[int, Sequence[float]]:
        """The groups' rates of a substance that several fuels give."""
        mixed: dict[int, Sequence[float]] = {}
        for group in sorted({group for pollutant, _ in feeds for group in self._rates[pollutant]}):
            own = [feed for feed in feeds if group in self._rates[feed[0]]]
            columns = zip(*(self._rates[pollutant][group] for pollutant, _ in own), strict=True)
            mixed[group] = [substance_rate(column, _shares(own)) for column in columns]
            for month, rate in zip(self._months, mixed[group], strict=True):
                self._run.mark(rate, group, substance, [] if month is None else [month])
        return mixed

    def _worst(self, pollutant: str, groups: dict[int, Sequence[float]]) -> tuple[float, int | None]:
        together = [rates for group, rates in groups.items() if self._simultaneous[group]]
        alone = [rates for group, rates in groups.items() if not self._simultaneous[group]]
        if self._run.traced:
            return self._explained_worst(pollutant, together, alone)
        # The same as `combined_rate` and `worst_rate`, without a call for each month.
        candidates = [list(map(sum, zip(*together, strict=True))), *alone] if together else alone
        tops = list(map(max, candidates))
        rate = max(tops)
        first = min(rates.index(rate) for rates, top in zip(candidates, tops, strict=True) if top == rate)
        return rate, self._months[first]

    def _explained_worst(
        self, pollutant: str, together: list[Sequence[float]], alone: list[Sequence[float]]
    ) -> tuple[float, int | None]:
        columns: dict[tuple[int, ...], tuple[tuple[float, ...], list[Any]]] = {}
        for month, column in zip(self._months, zip(*together, *alone, strict=True), strict=True):
            columns.setdefault(tuple(map(id, column)), (column, []))[1].append(month)
        split = len(together)
        rates = [combined_rate(column[:split], column[split:]) for column, _ in columns.values()]
        rate = worst_rate(rates)
        spans = [months for _, months in columns.values()]
        for part, months in zip(rates, spans, strict=True):
            self._run.mark(part, None, pollutant, [month for month in months if month is not None])
        self._run.mark(rate, None, pollutant)
        return rate, spans[list(map(float, rates)).index(float(rate))][0]


def outcome(gross: Gross, peaks: Peaks) -> Outcome:
    return Outcome(gross.by_substance(), peaks.by_substance(), peaks.worst_months)


def outcome_of_parts(gross: Gross, parts: Sequence[Peaks], *, together: bool) -> Outcome:
    """Each part is combined over its groups first. The parts then add, or the largest stands."""
    found: dict[str, list[tuple[float, int | None]]] = {}
    for part in parts:
        for substance, rate in part.by_substance().items():
            found.setdefault(substance, []).append((rate, part.worst_months.get(substance)))
    result = Outcome(gross.by_substance())
    for substance, figures in found.items():
        rates = [rate for rate, _ in figures]
        result.maxima[substance] = joint_rate(rates) if together else alternating_rate(rates)
        _, month = max(figures, key=lambda figure: float(figure[0]))
        if month is not None:
            result.worst_months[substance] = month
    return result
