"""Where a substance's tonnes go: past the cleaner, into it, and out to the air."""

from dataclasses import dataclass, fields
from operator import add, attrgetter
from typing import Any

from methods.explaining.sources import Source


@dataclass(slots=True)
class Balance:
    released: float = 0.0
    uncleaned: float = 0.0
    to_cleaning: float = 0.0
    captured: float = 0.0
    utilised: float = 0.0
    emitted: float = 0.0

    def __add__(self, other: "Balance") -> "Balance":
        return Balance(*map(add, _tonnes(self), _tonnes(other)))

    def times(self, share: float) -> "Balance":
        return self if share == 1 else Balance(*(value * share for value in _tonnes(self)))


_tonnes = attrgetter(*(field.name for field in fields(Balance)))


def site_balances(result: dict[str, Any]) -> dict[str, Balance]:
    """By substance. One that is captured whole is not among the site's emissions, but is here."""
    details = result["details"]
    released_t, sent_t, captured_t, utilised_t = (
        details.get(name, {}) for name in ("released_t", "to_cleaning_t", "captured_t", "utilised_t")
    )
    balances = {}
    for substance in {**result["emissions"], **released_t}:
        emitted = result["emissions"].get(substance, {}).get("gross_t", 0.0)
        released, sent = released_t.get(substance, emitted), sent_t.get(substance, 0.0)
        captured, utilised = captured_t.get(substance, 0.0), utilised_t.get(substance, 0.0)
        balances[substance] = Balance(released, released - sent, sent, captured, utilised, emitted)
    return balances


def source_balances(source: Source) -> dict[str, Balance]:
    balances: dict[str, Balance] = {}
    for member in source.members:
        for substance, balance in site_balances(member.result).items():
            own = balance.times(source.share)
            balances[substance] = balances[substance] + own if substance in balances else own
    return balances
