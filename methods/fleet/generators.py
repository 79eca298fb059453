"""The generators among the rows that a fleet list sets aside. Each can become a site of its own."""

import re
from collections.abc import Mapping
from typing import Any

from methods.core.fields import MAX_GROUPS_PER_SITE
from methods.core.findings import shorten
from methods.fleet.spelling import name_parts, plain

_GENERATOR = r"электростанц|\b(дизель|бензо|электро)?генератор|\b(д?дэс|дгу)\b|электроагрегат"
_FUELS = {"diesel_unit": r"дизел|\b(д?дэс|дгу|дт)\b|\bад-?\d", "petrol_generator": r"бенз|\b(аб|аи)-?\d"}


def generators_in(previewed: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """By a key that all spellings of a name share: the name, the count, and the scheme if the row tells the fuel."""
    found: dict[str, dict[str, Any]] = {}
    for row in previewed["skipped"]:
        words, count = plain(row["text"]), row.get("count", 1)
        if row["why"] != "equipment" or not count or not re.search(_GENERATOR, words):
            continue
        name = shorten(row["name"] or row["text"], 200)
        schemes = [scheme for scheme, pattern in _FUELS.items() if re.search(pattern, words)]
        first = {"name": name, "count": 0, "scheme": schemes[0] if len(schemes) == 1 else None}
        found.setdefault("-".join(name_parts(name)), first)["count"] += count
    return found


def generator_groups(scheme: str, name: str, count: int) -> list[dict[str, Any]]:
    """What the list tells, which leaves the power, the fuel burnt and the hours to the user."""
    group = {"name": name, "simultaneous": True}
    if scheme == "petrol_generator":
        return [group | {"count": count}]
    return [dict(group) for _ in range(min(count, MAX_GROUPS_PER_SITE + 1))]  # one too many is refused
