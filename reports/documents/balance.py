"""Where a substance's tonnes go: past the cleaner, into it, and out to the air."""

from dataclasses import dataclass
from typing import Any

from methods.explaining.sources import Source


@dataclass(frozen=True)
class Balance:
    released: float = 0.0
    uncleaned: float = 0.0
    to_cleaning: float = 0.0
    captured: float = 0.0
    utilised: float = 0.0
    emitted: float = 0.0

    def __add__(self, other: "Balance") -> "Balance":
        return Balance(**{name: value + getattr(other, name) for name, value in vars(self).items()})

    def times(self, share: float) -> "Balance":
        return Balance(**{name: value * share for name, value in vars(self).items()})


def site_balances(result: dict[str, Any]) -> dict[str, Balance]:
    """By substance. One that is captured whole is not among the site's emissions, but is here."""
    details = result["details"]
    balances = {}
    for substance in {**result["emissions"], **details.get("released_t", {})}:
        emitted = result["emissions"].get(substance, {}).get("gross_t", 0.0)
        released = details.get("released_t", {}).get(substance, emitted)
        sent, captured, utilised = (
            details.get(name, {}).get(substance, 0.0)
            for name in ("to_cleaning_t", "captured_t", "utilised_t")
        )
        balances[substance] = Balance(released, released - sent, sent, captured, utilised, emitted)
    return balances


def source_balances(source: Source) -> dict[str, Balance]:
    balances: dict[str, Balance] = {}
    for member in source.members:
        for substance, balance in site_balances(member.result).items():
            balances[substance] = balances.get(substance, Balance()) + balance.times(source.share)
    return balances
