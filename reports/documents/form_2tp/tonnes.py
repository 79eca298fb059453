"""The figures of form 2-ТП, each with what makes it up, and the rounding that keeps the control ratios.

Substances that share a row of section 1 and a code of section 2 are one lot. A lot is rounded once, and
every printed figure is a sum of rounded lots, so the ratios hold exactly.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from methods.core.numbers import round_half_up
from methods.core.substances import Substance
from methods.explaining.sources import Source
from reports.documents.balance import Balance, source_balances

DECIMALS = 3
DASH = "—"
OTHER_SUBSTANCES = "8888"
SPECIFIC_ROWS = ("102", "107", "108", "109")
AS_NO2 = {"0304": 1.53}


@dataclass(slots=True)
class Part:
    """A source's tonnes of a substance. The form counts them `factor` times: NO is reported as NO2."""

    source: Source
    substance: Substance
    tonnes: float
    factor: float = 1.0

    @property
    def counted(self) -> float:
        return self.tonnes * self.factor


@dataclass(frozen=True)
class Tonnes:
    printed: Decimal = Decimal(0)
    parts: Sequence[Part] = ()

    @property
    def exact(self) -> float:
        return math.fsum(part.counted for part in self.parts)

    @property
    def text(self) -> str:
        """A dash stands for nothing; a real emission under half a kilogram is «0,000»."""
        return f"{self.printed:.{DECIMALS}f}".replace(".", ",") if self.printed or self.parts else DASH

    def split(self, chosen: Callable[[Source], bool]) -> tuple["Tonnes", "Tonnes"]:
        """The tonnes of the chosen sources and of the rest, which add up to these as printed."""
        ours = [part for part in self.parts if chosen(part.source)]
        rest = [part for part in self.parts if not chosen(part.source)]
        first = rounded(ours).at_most(self) if rest else Tonnes(self.printed, ours)
        return first, Tonnes(self.printed - first.printed, rest)

    def at_most(self, whole: "Tonnes") -> "Tonnes":
        return replace(self, printed=min(self.printed, whole.printed))


def rounded(parts: Iterable[Part]) -> Tonnes:
    real = Tonnes(parts=[part for part in parts if part.tonnes])
    return replace(real, printed=round_half_up(real.exact, DECIMALS))


def added(figures: Iterable[Tonnes]) -> Tonnes:
    listed = list(figures)
    return Tonnes(sum((f.printed for f in listed), Decimal(0)), [part for f in listed for part in f.parts])


@dataclass(frozen=True)
class Lot:
    """`columns` are those of section 1. `code` is empty for a row that section 2 leaves out."""

    row: str
    code: str
    columns: dict[str, Tonnes]


Flow = tuple[Source, Substance, Balance]


def lots_of(stationary: Iterable[Source], substances: Mapping[str, Substance]) -> list[Lot]:
    flows: dict[tuple[str, str], list[Flow]] = {}
    for source in stationary:
        for key, balance in source_balances(source).items():
            substance = substances[key]
            if substance.row_2tp and not substance.outside_total:
                specific = substance.row_2tp in SPECIFIC_ROWS
                code = (substance.section2_code or OTHER_SUBSTANCES) if specific else ""
                flows.setdefault((substance.row_2tp, code), []).append((source, substance, balance))
    return [Lot(row, code, _columns(flows[row, code])) for row, code in sorted(flows)]


def _columns(flows: list[Flow]) -> dict[str, Tonnes]:
    def column(name: str) -> Tonnes:
        return rounded(
            Part(source, substance, tonnes, AS_NO2.get(substance.key, 1.0))
            for source, substance, balance in flows
            if (tonnes := getattr(balance, name))
        )

    emitted, captured = column("emitted"), column("captured")
    uncleaned = column("uncleaned").at_most(emitted)
    sent = emitted.printed - uncleaned.printed + captured.printed
    return {
        "2": uncleaned,
        "3": uncleaned.split(lambda source: source.kind.organised)[0],
        "4": replace(column("to_cleaning"), printed=sent),
        "5": captured,
        "6": column("utilised").at_most(captured),
        "7": emitted,
    }
