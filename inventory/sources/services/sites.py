"""Writes of one site. It is calculated before the transaction, so that the inventory is held only briefly."""

from typing import Any

from django.db import transaction
from django.db.models import Sum
from django.http import Http404
from django.utils import timezone

from inventory.accounts.models import User
from inventory.audit.actions import Action
from inventory.sources.entries import (
    checked,
    new_id,
    rewrite,
    set_entry,
    set_result,
    site_row,
    version_for,
    with_ids,
)
from inventory.sources.models import Inventory, Site
from inventory.sources.services import deletions, families, succession
from inventory.sources.services.families import unlinked
from inventory.sources.services.writing import Door, site_writes
from inventory.web.errors import StaleEditError
from inventory.web.locks import held
from methods.core.findings import InputError, error
from methods.core.inventory import check_limits
from methods.core.inventory_file import COUNTED_VARIANT, main_site_key, site_key
from methods.core.links import check_link
from methods.core.scheme import Scheme, SiteType, schemes
from methods.core.sites import in_site
from methods.explaining.comparison import site_changes

FIRST_UNORGANISED = 6001


def site_create(
    user: User, inventory: Inventory, entry: Any, *, draft: bool = False, scheme_version: int | None = None
) -> Site:
    evaluated = checked(entry, inventory, draft=draft, version=scheme_version)
    site = site_row(inventory, entry, evaluated, scheme_version)
    with site_writes(user, inventory) as door:
        _check_place(site, grows=True)
        _check_sources(site, None)
        door.save(site, None)
    return site


def site_start(user: User, inventory: Inventory, scheme: Scheme[Any, Any], site_type: SiteType) -> Site:
    """An empty draft of a type, under the next free number. Open-air types are numbered from 6001."""
    with site_writes(user, inventory):
        inputs = {**_local_inputs(inventory, scheme), **site_type.preset, "groups": []}
        # Only the preset fields are known yet, and they are what makes a type stationary.
        known = scheme.inputs.model_construct(**{**dict.fromkeys(scheme.inputs.model_fields), **inputs})
        has_stack = scheme.is_stationary(known) and not scheme.unorganised
        number = free_number(inventory, 1 if has_stack else FIRST_UNORGANISED)
        entry = {"number": number, "name": site_type.title, "scheme": scheme.key, "inputs": inputs}
        return site_create(user, inventory, entry, draft=True)


def _local_inputs(inventory: Inventory, scheme: Scheme[Any, Any]) -> dict[str, Any]:
    if not scheme.local:
        return {}
    alike = [key for key, other in schemes().items() if other.local == scheme.local]
    for entry in (
        inventory.live_sites().filter(scheme__in=alike).order_by("-pk").values_list("entry", flat=True)
    ):
        found = {name: entry["inputs"].get(name) for name in scheme.local}
        if all(type(value) in (int, float) for value in found.values()):
            return found
    return {}


def site_save(
    user: User, site: Site, entry: Any, version: int, *, draft: bool = False, action: Action = Action.EDITED
) -> Site:
    inventory, scheme_version = site.inventory, version_for(entry, site)
    evaluated = checked(entry, inventory, draft=draft, version=scheme_version)
    with site_writes(user, inventory) as door:
        site = _as_it_is_now(site)
        if site.version != version:
            differences = list(site_changes(site.entry, entry, inventory.conditions))
            raise StaleEditError(site.version, site.entry, entry, differences)
        if scheme_version != version_for(entry, site):  # a colleague has just accepted a newer one
            scheme_version = version_for(entry, site)
            evaluated = checked(entry, inventory, draft=draft, version=scheme_version)
        before, groups = site.entry, site.group_count
        set_entry(site, with_ids(entry, site.uid))
        set_result(site, inventory, evaluated, scheme_version)
        if followers := families.followers(site, before):
            door.save_all(followers)
        _check_place(site, grows=site.group_count > groups, before=before)
        _check_sources(site, before)
        door.save(site, before, action)
    return site


def _as_it_is_now(site: Site, *, deleted: bool = False) -> Site:
    current = site.locked()
    if (current.deleted_at is not None) != deleted:
        raise Http404("Участок удалён" if current.deleted_at else "Участок уже восстановлен")
    current.inventory = site.inventory
    return current


def _check_sources(site: Site, before: dict[str, Any] | None) -> None:
    if faults := list(families.number_clashes(site, before)):
        raise InputError(faults)


def _check_place(site: Site, *, grows: bool, before: dict[str, Any] | None = None) -> None:
    old_key = site_key(before) if before else None
    others = site.inventory.live_sites().exclude(pk=site.pk or 0)
    faults = []
    if site.key != old_key and others.with_key(site.key).exists():
        faults.append(in_site(error("такой номер уже есть у другого участка", "number"), site.entry))
    if old_key is None and others.filter(uid=site.uid).exists():
        faults.append(in_site(error("такой идентификатор уже есть у другого участка", "id"), site.entry))
    if site.link_to is not None:
        target = others.with_key(main_site_key(site.entry)).first()
        faults += check_link(site.entry, target.entry if target else None)
        if others.linked_to(site.key).exists():
            faults.append(in_site(error("в этот участок уже входят другие", "link", "to"), site.entry))
    if faults:
        raise InputError(faults)
    if grows:
        groups = others.aggregate(groups=Sum("group_count", default=0))["groups"]
        check_limits(others.count() + 1, groups + site.group_count)


def site_confirm(user: User, site: Site) -> Site:
    """The ready figures that were copied from another year hold for this one."""
    with site_writes(user, site.inventory) as door:
        site = _as_it_is_now(site)
        before = site.entry
        if "carried_from" in before:
            rewrite(site, {name: value for name, value in before.items() if name != "carried_from"})
            door.save(site, before, Action.CARRIED_CONFIRMED)
        return site


def site_make_main(user: User, site: Site) -> Site:
    """The variant that the totals count. The former one takes this one's number of variant."""
    with site_writes(user, site.inventory) as door:
        site = _as_it_is_now(site)
        families.make_main(door, site)
        return site


def site_delete(user: User, site: Site) -> None:
    """Another variant takes its place. With none, one of its linked sites takes over the source.

    Both are remembered, for an undo.
    """
    with site_writes(user, site.inventory) as door:
        site = _as_it_is_now(site)
        _take_out(door, site, families.heir_of(site))
        door.set_deleted(site, deleted=True)


def _take_out(door: Door, site: Site, heir: Site | None) -> None:
    live = site.inventory.live_sites()
    if heir:
        # Set first, so that the history names it as the main variant that it was.
        site.deleted_at, site.kin = timezone.now(), {"heir": heir.uid}
        families.exchange(door, site, heir)
    variants = live.variants_of(site.key).exclude(pk=site.pk).values_list("uid", flat=True)
    main = live.with_key(main_site_key(site.entry)).exclude(pk=site.pk).first()
    site.kin = {
        "variants": dict.fromkeys(variants, True),
        "heir": heir and heir.uid,
        "main": main and main.uid,
    }
    succession.hand_over(door, site)


def site_restore(user: User, site: Site) -> Site:
    return site_restore_with_caveat(user, site)[0]


def site_restore_with_caveat(user: User, site: Site) -> tuple[Site, str]:
    """As if it had not been deleted, unless edits since then prevent it. The words name the links it has lost."""
    with site_writes(user, site.inventory) as door:
        site = _as_it_is_now(site, deleted=True)
        if later := deletions.deleted_after(site):
            try:
                with transaction.atomic():
                    return _restore_before(door, site, later)
            except InputError:
                door.inventory.refresh_from_db()
                site = _as_it_is_now(site, deleted=True)
        caveat = _bring_back(door, site)
        door.set_deleted(site, deleted=False)
        return site, caveat


def _restore_before(door: Door, site: Site, later: list[Site]) -> tuple[Site, str]:
    """Only the last deletion can be undone exactly, so the `later` ones are undone first and then made again."""
    undone = []
    for other in reversed(later):
        other = _as_it_is_now(other, deleted=True)
        undone.append((other, other.deleted_at, other.kin.get("heir")))
        if lost := _bring_back(door, other):
            raise InputError([error(lost)])
        door.set_deleted_at(other, None)
    caveat = _bring_back(door, site)
    door.set_deleted(site, deleted=False)
    for other, deleted_at, heir in reversed(undone):
        other = _as_it_is_now(other)
        _take_out(door, other, families.heir_of(other, preferred=heir))
        door.set_deleted_at(other, deleted_at)
    return _as_it_is_now(site), caveat


def _bring_back(door: Door, site: Site) -> str:
    """It joins its variants wherever they are now, or takes a free number if its own is taken.

    It gets back the links that still make sense, and its place in the totals if its heir still holds it.
    """
    before, live = site.entry, site.inventory.live_sites()
    if site.link_to is not None and (main := live.filter(uid=site.kin.get("main") or "").first()):
        set_entry(site, _beside(site, main, "area", "shop") | {"link": before["link"] | {"to": main.number}})
    if "successor" in site.kin:
        set_entry(site, succession.take_back(door, site, _returning(site)))
    entry = _returning(site)
    if entry.get("link") and not live.with_key(main_site_key(entry)).filter(link_to=None).exists():
        entry = unlinked(entry)
    if entry != before:
        rewrite(site, entry)
    _check_place(site, grows=True)
    door.save(site, before)
    _relink(door, site)
    caveat = deletions.lost_links(site, was_linked=bool(before.get("link")))
    main = live.variants_of(site.key).counted().first()
    if heir := site.kin.get("heir"):
        if main and main.uid == heir:
            families.exchange(door, site, main)
        elif not main and site.link_to is None and not live.linked_to(site.key).exists():
            families.make_main(door, site)
    return caveat


def _beside(site: Site, other: Site, *names: str) -> dict[str, Any]:
    moved = {name: getattr(other, name) for name in names if getattr(other, name) != getattr(site, name)}
    return dict(site.entry | moved)


def _returning(site: Site) -> dict[str, Any]:
    """The entry of a deleted site, in a place that is free."""
    inventory, live = site.inventory, site.inventory.live_sites()
    kin = live.filter(uid__in=site.kin.get("variants", {})) | live.filter(kin__variants__has_key=site.uid)
    if relative := kin.first():
        entry = _beside(site, relative, "area", "shop", "number")
        if live.with_key(site_key(entry)).exists():
            return unlinked(entry) | {"variant": families.free_variant(inventory, relative.key)}
        return entry
    # Release 1.0.0 noted no kin, so whatever is under the same number may be a variant of the site.
    rivals = live.variants_of(site.key) if site.kin else live.with_key(site.key)
    return (
        _renumbered(site) if rivals.exists() or any(families.number_clashes(site, None)) else dict(site.entry)
    )


def _renumbered(site: Site) -> dict[str, Any]:
    """The site and its outlets under free numbers."""
    free = families.free_numbers(site.inventory, site.number)
    numbers = {site.number: next(free, site.number)}
    for outlet in site.entry.get("outlets") or ():
        if outlet["number"] not in numbers:
            free = families.free_numbers(site.inventory, outlet["number"])
            numbers[outlet["number"]] = next((n for n in free if n not in numbers.values()), outlet["number"])
    outlets = [outlet | {"number": numbers[outlet["number"]]} for outlet in site.entry.get("outlets") or ()]
    return dict(site.entry) | {"number": numbers[site.number]} | ({"outlets": outlets} if outlets else {})


def _relink(door: Door, main: Site) -> None:
    live = main.inventory.live_sites()
    free = live.filter(
        uid__in=main.dropped_links, link_to=None, area=main.area, shop=main.shop, variant=main.variant
    )
    for site in held(free):
        if main.link_to is None and not live.linked_to(site.key).exists():
            before, site.inventory = site.entry, main.inventory
            rewrite(site, {**before, "link": {**main.dropped_links[site.uid], "to": main.number}})
            door.save(site, before)


def site_copy(user: User, site: Site, *, as_variant: bool = False) -> Site:
    """A copy under the next free number, or another variant under the same one."""
    with site_writes(user, site.inventory):
        site = _as_it_is_now(site)
        if as_variant:
            entry = unlinked(site.entry) | {"variant": families.free_variant(site.inventory, site.key)}
        else:
            entry = _renumbered(site) | {"name": f"{site.name[:290]} (копия)"}
            if not site.is_counted:  # under a number of its own, it is an alternative to nothing
                entry = unlinked(entry) | {"variant": COUNTED_VARIANT}
        entry["id"] = new_id()
        return site_create(user, site.inventory, entry, draft=True, scheme_version=site.scheme_version)


def free_number(inventory: Inventory, start: int) -> int:
    return next(families.free_numbers(inventory, start), start)
