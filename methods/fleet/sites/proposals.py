"""Groups that are proposed for a site, as the user is shown them before anything is overwritten."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from methods.core.fields import MAX_GROUPS_PER_SITE
from methods.core.findings import InputError
from methods.core.numbers import significant
from methods.fleet.sites.groups import Group, Target
from methods.fleet.sites.notes import with_note

_PERIODS = {"parking": "exit_minutes", "machinery": "exit_minutes", "driveway": "peak_minutes"}
_HOUR = 60


def class_key(group: Mapping[str, Any]) -> str:
    return json.dumps([group.get("vehicle"), group.get("machine")], sort_keys=True)


def in_place_of(old: Sequence[Group], new: Sequence[Group]) -> list[Group]:
    """The new groups. One that replaces its like keeps that one's id and the user's comment."""
    check_group_limit(new)
    left = {(str(group.get("name")), class_key(group)): group for group in reversed(old)}
    groups = []
    for group in new:
        former = left.pop((group["name"], class_key(group)), {})
        kept = {"id": former["id"]} if "id" in former else {}
        groups.append({**kept, **group, "comment": with_note(former, group["comment"])})
    return groups


def check_group_limit(groups: Sequence[Group]) -> None:
    if len(groups) > MAX_GROUPS_PER_SITE:
        raise InputError(f"Групп выходит {len(groups)}, а на участке их не больше {MAX_GROUPS_PER_SITE}")


def peak_minutes(scheme: str, inputs: Mapping[str, Any]) -> Any:
    return inputs.get(_PERIODS[scheme]) or _HOUR


def hourly_peak_notes(target: Target) -> list[str]:
    minutes = peak_minutes(target.scheme, target.inputs) if target.has_trips else _HOUR
    if minutes == _HOUR or not isinstance(minutes, int | float):
        return []
    return [
        f"Пик подставлен за час, а на участке он длится {significant(minutes)} мин: поправьте число в пик."
    ]
