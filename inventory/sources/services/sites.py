"""Writes of one site. It is calculated before the transaction, so that the inventory is held only briefly."""

from typing import Any

from django.db.models import Sum
from django.http import Http404

from inventory.accounts.models import User
from inventory.audit.actions import Action
from inventory.sources.entries import checked, new_id, set_entry, set_result, site_row, version_for, with_ids
from inventory.sources.models import Inventory, Site
from inventory.sources.services.writing import Door, site_writes
from inventory.web.errors import StaleEditError
from methods.core.findings import InputError, error
from methods.core.inventory import check_limits
from methods.core.inventory_file import SiteKey, main_site_key
from methods.core.links import check_link
from methods.core.scheme import Scheme, SiteType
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
        door.save(site, None)
    return site


def site_start(user: User, inventory: Inventory, scheme: Scheme[Any, Any], site_type: SiteType) -> Site:
    """An empty draft of a type, under the next free number. Open-air types are numbered from 6001."""
    with site_writes(user, inventory):
        inputs = {**site_type.preset, "groups": []}
        # Only the preset fields are known yet, and they are what makes a type stationary.
        known = scheme.inputs.model_construct(**{**dict.fromkeys(scheme.inputs.model_fields), **inputs})
        number = free_number(inventory, 1 if scheme.is_stationary(known) else FIRST_UNORGANISED)
        entry = {"number": number, "name": site_type.title, "scheme": scheme.key, "inputs": inputs}
        return site_create(user, inventory, entry, draft=True)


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
        before, key, groups = site.entry, site.key, site.group_count
        set_entry(site, with_ids(entry, site.uid))
        set_result(site, inventory, evaluated, scheme_version)
        _check_place(site, grows=site.group_count > groups, old_key=key)
        door.save(site, before, action)
        if site.key != key:
            _move_links(door, site, key)
    return site


def _as_it_is_now(site: Site, *, deleted: bool = False) -> Site:
    current = site.locked()
    if (current.deleted_at is not None) != deleted:
        raise Http404("Участок удалён" if current.deleted_at else "Участок уже восстановлен")
    current.inventory = site.inventory
    return current


def _check_place(site: Site, *, grows: bool, old_key: SiteKey | None = None) -> None:
    others = site.inventory.live_sites().exclude(pk=site.pk or 0)
    faults = []
    if site.key != old_key and others.with_key(site.key).exists():
        faults.append(in_site(error("такой номер уже есть у другого участка", "number"), site.entry))
    if old_key is None and others.filter(uid=site.uid).exists():
        faults.append(in_site(error("такой идентификатор уже есть у другого участка", "id"), site.entry))
    if site.link_to is not None:
        target = others.with_key(main_site_key(site.entry)).first()
        faults += check_link(site.entry, target.entry if target else None)
        if others.linked_to(old_key or site.key).exists():
            faults.append(in_site(error("в этот участок уже входят другие", "link", "to"), site.entry))
    if faults:
        raise InputError(faults)
    if grows:
        groups = others.aggregate(groups=Sum("group_count", default=0))["groups"]
        check_limits(others.count() + 1, groups + site.group_count)


def _move_links(door: Door, main: Site, old_key: SiteKey, *, unlink: bool = False) -> None:
    """Linked sites follow a new number. They cannot follow to another area, shop or variant."""
    follows = not unlink and (main.area, main.shop, main.variant) == (old_key[0], old_key[1], old_key[3])
    for site in main.inventory.live_sites().linked_to(old_key).select_for_update():
        before = site.entry
        set_entry(
            site, {**before, "link": {**before["link"], "to": main.number}} if follows else _unlinked(before)
        )
        door.save(site, before)


def _unlinked(entry: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in entry.items() if name != "link"}


def site_delete(user: User, site: Site) -> None:
    """Its linked sites become sources of their own. The links are remembered, for an undo."""
    with site_writes(user, site.inventory) as door:
        site = _as_it_is_now(site)
        linked = site.inventory.live_sites().linked_to(site.key)
        site.dropped_links = {other.uid: other.entry["link"] for other in linked}
        _move_links(door, site, site.key, unlink=True)
        door.set_deleted(site, deleted=True)


def site_restore(user: User, site: Site) -> Site:
    """It takes a free number if its own is taken, and gets back the links that still make sense."""
    with site_writes(user, site.inventory) as door:
        site = _as_it_is_now(site, deleted=True)
        before, live = site.entry, site.inventory.live_sites()
        if live.with_key(site.key).exists():
            set_entry(site, {**site.entry, "number": free_number(site.inventory, site.number)})
        if (
            site.link_to is not None
            and not live.with_key(main_site_key(site.entry)).filter(link_to=None).exists()
        ):
            set_entry(site, _unlinked(site.entry))
        _check_place(site, grows=True)
        door.save(site, before)
        door.set_deleted(site, deleted=False)
        _relink(door, site)
        return site


def _relink(door: Door, main: Site) -> None:
    live = main.inventory.live_sites()
    free = live.filter(
        uid__in=main.dropped_links, link_to=None, area=main.area, shop=main.shop, variant=main.variant
    )
    for site in free.select_for_update():
        if main.link_to is None and not live.linked_to(site.key).exists():
            before = site.entry
            set_entry(site, {**before, "link": {**main.dropped_links[site.uid], "to": main.number}})
            door.save(site, before)


def site_copy(user: User, site: Site, *, as_variant: bool = False) -> Site:
    """A copy under the next free number, or another variant under the same one."""
    with site_writes(user, site.inventory):
        entry = {**site.entry, "id": new_id()}
        if as_variant:
            same = site.inventory.live_sites().filter(area=site.area, shop=site.shop, number=site.number)
            taken = set(same.values_list("variant", flat=True))
            entry = {**_unlinked(entry), "variant": next(n for n in range(2, 101) if n not in taken)}
        else:
            entry |= {
                "number": free_number(site.inventory, site.number),
                "name": f"{site.name[:290]} (копия)",
            }
        return site_create(user, site.inventory, entry, draft=True, scheme_version=site.scheme_version)


def free_number(inventory: Inventory, start: int) -> int:
    taken = set(inventory.live_sites().values_list("number", flat=True))
    return next(
        (number for number in (*range(start, 10_000), *range(1, start)) if number not in taken), start
    )
