"""The specific factors that an organisation has already typed, to be offered again."""

import json
from collections.abc import Iterator

from inventory.accounts.models import User
from inventory.sources.models import Site
from inventory.sources.replies import EarlierFactors
from methods.core.validation import parse
from methods.schemes.workshops.by_factor import ByFactor, FactorGroup

_SITES_READ, _OFFERED = 500, 200
_TAKEN = ("name", "unit", "factors", "source")


def earlier_factors(user: User) -> list[EarlierFactors]:
    """Each set once, from the newest site that has it."""
    offered: dict[str, EarlierFactors] = {}
    for found in _typed(user):
        offered.setdefault(json.dumps(found["values"], sort_keys=True), found)
        if len(offered) == _OFFERED:
            break
    return list(offered.values())


def _typed(user: User) -> Iterator[EarlierFactors]:
    """A draft may hold anything, so only whole sets count. A group's amounts need not be filled yet."""
    sites = Site.objects.visible_to(user).filter(scheme=ByFactor.key).order_by("-pk")[:_SITES_READ]
    columns = ("entry", "inventory__facility__enterprise__name", "inventory__year")
    for entry, enterprise, year in sites.values_list(*columns):
        groups = entry["inputs"].get("groups")
        for typed in groups if isinstance(groups, list) else ():
            taken = {name: typed[name] for name in _TAKEN if isinstance(typed, dict) and name in typed}
            if group := parse(FactorGroup, {**taken, "per_year": 0, "per_hour": 0})[0]:
                name = group.name or entry.get("name", "")
                yield {
                    "values": {
                        "name": name,
                        "unit": group.unit,
                        "factors": group.factors,
                        "source": group.source,
                    },
                    "enterprise": enterprise,
                    "year": year,
                }
