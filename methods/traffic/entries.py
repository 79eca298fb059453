"""A section as read from the spreadsheet, as a site's entry."""

from typing import Any

from methods.core.inventory import groups_of
from methods.core.reference import Reference
from methods.schemes.streets.inputs import GRADATIONS, vehicle_types
from methods.traffic.columns import BY_NAME
from methods.traffic.reader import Section, Values

STREET = "street"
Entry = dict[str, Any]
# What a flow has in the editor and not in the spreadsheet.
_KEPT = ("id", "comment", "local_shares")


def section_entry(section: Section, old: Entry | None, reference: Reference) -> Entry:
    """A replaced section keeps all that the spreadsheet has no column for. Its flows are matched by name."""
    namesakes: dict[str, list[Entry]] = {}
    for group in groups_of(old):
        namesakes.setdefault(" ".join(str(group.get("name", "")).split()), []).append(group)
    groups = []
    for values in section.flows.values():
        same = namesakes.get(values.get("flow", ""))
        earlier = same.pop(0) if same else {}
        groups.append({name: earlier[name] for name in _KEPT if name in earlier} | _flow(values, reference))
    inputs = {**_of(section.values, "section"), "groups": groups}
    return {**(old or {}), **_of(section.values, "site"), "scheme": STREET, "inputs": inputs}


def _of(values: Values, owner: str) -> Values:
    return {name: value for name, value in values.items() if BY_NAME[name].owner == owner}


def _flow(values: Values, reference: Reference) -> Entry:
    flow, mix = {"simultaneous": True, **_of(values, "flow")}, _in_percent(_of(values, "mix"))
    if "flow" in flow:
        flow["name"] = flow.pop("flow")
    fitting = _gradations_with([name for name, share in mix.items() if share], reference)
    if len(fitting) == 1:
        flow.setdefault("gradation", fitting[0])
    # People put zeros under the types that their gradation does not have.
    flow["mix_percent"] = {
        name: share
        for name, share in mix.items()
        if share or flow.get("gradation") in _gradations_with([name], reference)
    }
    return flow


def _in_percent(mix: Values) -> Values:
    """Shares may be given as fractions of one."""
    are_fractions = abs(sum(mix.values()) - 1) < 1e-9
    return {name: round(100 * share, 9) for name, share in mix.items()} if are_fractions else mix


def _gradations_with(types: list[str], reference: Reference) -> list[int]:
    known = reference.cached(vehicle_types)
    return [g for g in GRADATIONS if all(str(g) in known[name].facts["gradations"] for name in types)]
