"""The difference between two JSON values, from which the later one gives back the earlier.

{"was": …, "now": …}   a whole value. A side is left out where its key was absent
{"keys": {name: patch}}   of an object
{"items": [[start, end, patch], …]}   of a list: slices of the later one. A patch with "keys" is of one item
"""

import json
from difflib import SequenceMatcher
from typing import Any

Patch = dict[str, Any]
_ABSENT: Any = object()


class PatchError(Exception):
    """The value is not the one that the patch was made for."""


def patch_of(was: Any, now: Any) -> Patch:
    if isinstance(was, dict) and isinstance(now, dict):
        sides = {name: (was.get(name, _ABSENT), now.get(name, _ABSENT)) for name in was | now}
        return {"keys": {name: patch_of(old, new) for name, (old, new) in sides.items() if old != new}}
    if isinstance(was, list) and isinstance(now, list):
        return {"items": _slices(was, now)}
    return {side: value for side, value in (("was", was), ("now", now)) if value is not _ABSENT}


def _slices(was: list[Any], now: list[Any]) -> list[list[Any]]:
    """Items are matched by id, so a row put in at the top does not make every other row a change."""
    slices: list[list[Any]] = []
    matcher = SequenceMatcher(None, list(map(_identity, was)), list(map(_identity, now)))
    for tag, old_start, old_end, start, end in matcher.get_opcodes():
        if tag == "equal":
            pairs = enumerate(zip(was[old_start:old_end], now[start:end], strict=True), start)
            slices += ([at, at + 1, patch_of(old, new)] for at, (old, new) in pairs if old != new)
        else:
            slices.append([start, end, {"was": was[old_start:old_end], "now": now[start:end]}])
    return slices


def _identity(item: Any) -> str:
    if isinstance(item, dict) and isinstance(item.get("id"), str):
        return f"id {item['id']}"
    return json.dumps(item, sort_keys=True)


def undone(now: Any, patch: Patch) -> Any:
    """The earlier value. It shares its unchanged parts with `now`, which is left as it is."""
    if "keys" in patch and isinstance(now, dict):
        earlier = {name: undone(now.get(name, _ABSENT), part) for name, part in patch["keys"].items()}
        return {name: value for name, value in (now | earlier).items() if value is not _ABSENT}
    if "items" in patch and isinstance(now, list):
        items = list(now)
        for start, end, part in reversed(patch["items"]):
            if end > len(now):
                raise PatchError
            items[start:end] = [undone(now[start], part)] if "keys" in part else undone(now[start:end], part)
        return items
    if "keys" in patch or "items" in patch or now != patch.get("now", _ABSENT):
        raise PatchError
    return patch.get("was", _ABSENT)
