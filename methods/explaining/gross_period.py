"""What time a site's tonnes are for. Only tonnes of one period may be ranked or compared."""

from collections.abc import Iterable, Mapping
from typing import Any

from methods.core.numbers import MONTHS, significant
from methods.core.scheme import PER_PERIOD, PER_YEAR

YEAR = "год"


def period_title(gross_unit: str, month: int | None, days: float | None) -> str:
    """«год», «январь, 31 сут» or «120 сут»."""
    if gross_unit == PER_YEAR or days is None:
        return YEAR
    return f"{MONTHS[month - 1] + ', ' if month else ''}{significant(days)} сут"


def gross_period(entry: Mapping[str, Any], result: Mapping[str, Any]) -> str:
    return period_title(result["gross_unit"], entry["inputs"].get("month"), entry["inputs"].get("days"))


def periods_in_order(titles: Iterable[str]) -> list[str]:
    """Each once, with the year first."""
    return sorted(dict.fromkeys(titles), key=lambda title: title != YEAR)


def unit_of_sum(results: Iterable[Mapping[str, Any]]) -> str:
    return PER_YEAR if all(result["gross_unit"] == PER_YEAR for result in results) else PER_PERIOD
