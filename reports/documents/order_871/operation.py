"""The hours, count and fuel of tables 3.1 and 3.8. A boiler's or a generator's groups fill the blanks."""

from typing import Any, TypeVar

from methods.core.inventory_file import FUEL_BURNERS, Site
from methods.core.paperwork import Mobile, Release

Columns = TypeVar("Columns", Release, Mobile)
NO_RELEASE, _NO_MOBILE = Release(), Mobile()
_FUELS = {"diesel_unit": "дизельное топливо", "petrol_generator": "бензин"}
_BOILER_FUELS = {
    "gas": "газ",
    "liquid": "жидкое топливо",
    "mazut": "мазут",
    "hard_coal": "каменный уголь",
    "brown_coal": "бурый уголь",
    "wood": "дрова, торф",
}


def release_of(site: Site) -> Release:
    return _completed(site.release or NO_RELEASE, site)


def mobile_of(site: Site) -> Mobile:
    return _completed(site.mobile or _NO_MOBILE, site)


def _completed(entered: Columns, site: Site) -> Columns:
    groups = site.inputs.get("groups") if site.scheme in FUEL_BURNERS else None
    if not groups:
        return entered
    fuels = (_FUELS.get(site.scheme) or _BOILER_FUELS[group["fuel"]["kind"]] for group in groups)
    count = sum(group.get("count", 1) for group in groups)
    known = {
        "hours_per_day": _hours(groups, [group.get("hours_per_day") for group in groups]),
        "hours_per_year": _hours(groups, [_yearly(group) for group in groups]),
        "count": count,
        "fuel": ", ".join(dict.fromkeys(fuels)),
    }
    blank = [name for name, value in entered if name in known and value in (None, "")]
    return entered.model_copy(update={name: known[name] for name in blank})


def _yearly(group: dict[str, Any]) -> float | None:
    hours: float | None = (
        group["hours_per_day"] * group["days"] if "days" in group else group.get("hours_per_year")
    )
    return hours


def _hours(groups: list[dict[str, Any]], each: list[float | None]) -> float | None:
    """The longest, if the groups work together. Those that take turns may or may not overlap, so the user says."""
    known = [hours for hours in each if hours is not None]
    together = len(groups) == 1 or all(group.get("simultaneous") for group in groups)
    return max(known) if together and len(known) == len(each) else None
