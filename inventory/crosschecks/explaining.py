"""Comparisons with the cause of each difference, and with what our own side rests on."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from inventory.crosschecks.comparing import Comparison, Source, claims_by_source, compared
from inventory.crosschecks.inputs import WHOLE_FACILITY, ClaimsInput
from inventory.sources.models import Inventory
from inventory.sources.services.results import inventory_checks
from inventory.sources.summaries import of_period
from methods.core.conditions import read_header
from methods.core.tables import UNCHECKED_BASES, Edition
from methods.crosscheck.causes import MOST_WORK, Causes, find_causes
from methods.crosscheck.cells import cells_behind
from methods.crosscheck.figures import Claimed
from methods.crosscheck.trials import Case
from methods.explaining.trace import trace_site

DELETED = "Участок удалён. Восстановите его из корзины или сотрите эти цифры"
TOO_LARGE = "Для итога по такому большому объекту причина не ищется: сравните цифры по источникам"
_WORK_OF_A_REQUEST = 3 * MOST_WORK
_LARGEST_TOTAL_GROUPS = 500


@dataclass(frozen=True)
class _Found:
    causes: Causes
    doubtful_cells: dict[Claimed, set[str]]


def compare(inventory: Inventory, given: ClaimsInput, first: str | None = None) -> list[Comparison]:
    """One row for each figure that was typed in.

    Causes are sought source by source, from the one named `first`, until a request's work is spent.
    """
    listed = claims_by_source(inventory, given)
    start = next((at for at, (source, _) in enumerate(listed) if source.id == first), 0)
    rows, work = {}, 0
    for source, claims in listed[start:] + listed[:start]:
        if work < _WORK_OF_A_REQUEST:
            rows[source.id], spent = explained(inventory, source, claims, given.tolerance_percent)
            work += spent
        else:
            rows[source.id] = list(compared(source, claims, given.tolerance_percent, inventory.conditions))
    return [row for source, _ in listed for row in rows[source.id]]


def explained(
    inventory: Inventory, source: Source, claims: Sequence[Claimed], tolerance_percent: float
) -> tuple[list[Comparison], int]:
    """The rows of one source, and the work that they took."""
    rows = list(compared(source, claims, tolerance_percent, inventory.conditions))
    if not any(row.differs for row in rows):
        return rows, 0
    live, is_total = inventory.live_sites(), source.id == WHOLE_FACILITY
    if is_total and sum(n + 1 for n in live.values_list("group_count", flat=True)) > _LARGEST_TOTAL_GROUPS:
        return _all_because(rows, TOO_LARGE), 0
    if source.key:
        sites = [*live.with_key(source.key), *live.linked_to(source.key)]
    else:
        sites = list(of_period(live.counted(), source.period)) if is_total else []
    if not sites and not is_total:
        return _all_because(rows, DELETED), 0
    inputs = json.dumps([inventory.header, [s.entry for s in sites], [s.scheme_version for s in sites]])
    found = _search(inputs, inventory.edition.load(), tuple(claims), tolerance_percent, is_total)
    checks = inventory_checks(inventory)
    for at, claim in enumerate(claims):
        if cause := found.causes.by_claim.get(claim):
            unchecked = len(found.doubtful_cells[claim] - checks.keys())
            rows[at] = replace(rows[at], cause=cause, unchecked_cells=unchecked)
    return rows, found.causes.work


def _all_because(rows: list[Comparison], cause: str) -> list[Comparison]:
    return [replace(row, cause=cause) if row.differs else row for row in rows]


@lru_cache(maxsize=256)
def _search(
    inputs: str, edition: Edition, claims: tuple[Claimed, ...], tolerance_percent: float, is_total: bool
) -> _Found:
    """Cached, because the page asks again at each keystroke, and only one source has changed."""
    header, entries, versions = json.loads(inputs)
    case, conditions = Case(header, entries), read_header(header, edition)[0]
    causes = find_causes(case, versions, edition, claims, tolerance_percent, is_total=is_total)
    cells: dict[Claimed, set[str]] = {claim: set() for claim in causes.by_claim}
    for entry, version in zip(entries, versions, strict=True):
        trace = trace_site(entry, conditions, version=version)
        for claim, own in cells.items():
            behind = cells_behind(trace, claim.substance, claim.figure)
            own.update(key for key in behind if trace["cells"][key]["basis"] in UNCHECKED_BASES)
    return _Found(causes, cells)
