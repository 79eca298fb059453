"""The permit names its sources with ВСВ by number, so its list must follow them."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from inventory.sources.models import Inventory, Site
from methods.core.inventory_file import is_counted, site_key
from methods.core.links import source_numbers
from methods.core.paperwork import Permit, listed_numbers
from methods.core.validation import parse


class Move(NamedTuple):
    """The numbers under which the forms listed a site, and list it now."""

    old: list[int]
    new: list[int]


def number_moves(changes: Sequence[tuple[Site, dict[str, Any] | None]]) -> Iterator[Move]:
    """A variant that becomes the main one goes on from the one whose place it takes."""
    places = {site_key(before): before for _, before in changes if before and is_counted(before)}
    for site, before in changes:
        if site.is_counted:
            was = before if before and is_counted(before) else places.get(site.key)
            # A site that stops being linked comes back under its own number.
            old, new = (source_numbers(was) or [was["number"]]) if was else [], source_numbers(site.entry)
            if new and old != new:
                yield Move(old, new)


def temporary_numbers(header: dict[str, Any]) -> list[int]:
    return listed_numbers(((header.get("form_2tp") or {}).get("permit") or {}).get("vsv_sources", ""))


def header_after(inventory: Inventory, moves: Sequence[Move]) -> dict[str, Any]:
    """Once the sites are saved. Where it is not clear who has the ВСВ now, the list is marked for a check."""
    header: dict[str, Any] = inventory.header
    listed = temporary_numbers(header)
    if not listed:
        return header
    held = _held_numbers(inventory)
    added: list[int] = []
    left: set[int] = set()
    is_doubtful = False
    for old, new in moves:
        gone, came = [n for n in old if n not in new], [n for n in new if n not in old]
        if len(gone) == len(came):
            heirs = [now for was, now in zip(gone, came, strict=True) if was in listed]
        elif old and set(old) <= set(listed):
            heirs = came
        else:
            heirs = []
            is_doubtful |= bool(came and set(gone) & set(listed))
        is_doubtful |= any(n in listed and n not in heirs for n in came)
        # The list knows no areas or shops, so it covers every source under the number.
        is_doubtful |= any(held.count(n) > 1 for n in heirs if n not in listed)
        added += heirs
        left |= {n for n in gone if n not in held} if heirs else set()
    numbers = sorted({*listed, *added} - left)
    if set(numbers) != set(listed):
        form = header["form_2tp"]
        permit = form["permit"] | {"vsv_sources": ", ".join(map(str, numbers))}
        if parse(Permit, permit)[0]:
            header = header | {"form_2tp": form | {"permit": permit}}
        else:  # the list has outgrown its field
            is_doubtful = True
    if is_doubtful:
        header = header | {"carried": (header.get("carried") or {}) | {"vsv_sources": inventory.year}}
    return header


def _held_numbers(inventory: Inventory) -> list[int]:
    mains = inventory.live_sites().counted().filter(link_to=None)
    rows = mains.values_list("number", "entry__outlets")
    return [n for number, outlets in rows for n in source_numbers({"number": number, "outlets": outlets})]
