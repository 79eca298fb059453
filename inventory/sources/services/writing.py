"""The one door to the rows of sites. `Site` and its queries refuse to write by themselves."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db import models, transaction
from django.utils import timezone

from inventory.accounts.models import User
from inventory.audit.actions import Action
from inventory.audit.patches import patch_of
from inventory.audit.services import audit_record
from inventory.sources.entries import RESULT_FIELDS
from inventory.sources.models import Inventory, Site
from inventory.sources.permit import header_after, number_moves
from inventory.web.ties import tie
from methods.core.scheme import schemes

_BATCH = 200
_NO_VARIANT = 100  # past those that an entry may have
Change = tuple[Site, dict[str, Any] | None]  # a site, and the entry that it had; None for a new one


@tie
def sites_saved(inventory: Inventory, sites: Sequence[Site]) -> None:
    """They have been added or edited, and the inventory is still locked."""


def _rows() -> models.QuerySet[Site]:
    return Site._base_manager.all()


@dataclass
class Door:
    """The writes that `site_writes` allows while it holds the inventory."""

    user: User
    inventory: Inventory
    is_open: bool = True

    def save(self, site: Site, before: dict[str, Any] | None, action: Action = Action.EDITED) -> None:
        self.save_all([(site, before)], action)

    def save_all(self, changes: Sequence[Change], action: Action = Action.EDITED) -> None:
        """A site that was there takes its next version, and an audit row if its entry differs."""
        sites = [site for site, _ in changes]
        self._admit(*sites)
        _rows().bulk_create((site for site, before in changes if before is None), _BATCH)
        for site, before in changes:
            if before is None:
                self._audit(Action.CREATED, site, None, site.entry)
                continue
            site.version += 1
            site.save_base(force_update=True)
            if site.entry != before:
                patch = {"version": site.version, **patch_of(before, site.entry)}
                audit_record(self.user, action, site, inventory_id=self.inventory.pk, patch=patch)
        self._follow_numbers(changes)
        sites_saved(self.inventory, sites)

    def _follow_numbers(self, changes: Sequence[Change]) -> None:
        if not (moves := list(number_moves(changes))):
            return
        current = Inventory.objects.get(pk=self.inventory.pk)
        before, after = current.header, header_after(current, moves)
        if after == before:
            return
        Inventory.objects.filter(pk=current.pk).update(header=after, version=current.version + 1)
        self.inventory.refresh_from_db(fields=["header", "version", "conditions_digest"])
        self._audit(Action.EDITED, self.inventory, before, after)

    def fill(self, sites: Sequence[Site]) -> None:
        """The sites that a new inventory comes with, from a file or as a copy.

        Its own audit row stands for them. They are not `sites_saved`: their groups do not rest on today's fleet.
        """
        for site in sites:
            site.inventory = self.inventory
        self._admit()
        _rows().bulk_create(sites, _BATCH)
        self.inventory.refresh_from_db(fields=["updated_at"])

    def vacate(self, site: Site) -> None:
        """Frees the site's key for another site. It must then be saved under a new one."""
        self._admit(site)
        _rows().filter(pk=site.pk).update(variant=_NO_VARIANT)

    def set_deleted(self, site: Site, *, deleted: bool) -> None:
        self.set_deleted_at(site, timezone.now() if deleted else None)
        self._audit(Action.DELETED if deleted else Action.RESTORED, site)

    def set_deleted_at(self, site: Site, moment: datetime | None) -> None:
        """With no audit row: for a site that leaves the bin and is back in it within one transaction."""
        self._admit(site)
        site.deleted_at = moment
        _rows().filter(pk=site.pk).update(
            deleted_at=site.deleted_at, dropped_links=site.dropped_links, kin=site.kin
        )

    def accept_newer_schemes(self) -> None:
        """The outdated sites move to today's versions, and their results turn stale."""
        self._admit()
        outdated = self.inventory.live_sites().outdated()
        versions = dict(outdated.values_list("uid", "scheme_version"))
        for key in set(outdated.values_list("scheme", flat=True)):
            rows = _rows().filter(pk__in=outdated.filter(scheme=key).values("pk"))
            rows.update(scheme_version=schemes()[key].version, conditions_digest="", input_digest="")
        if versions:
            self._audit(
                Action.SCHEMES_ACCEPTED, self.inventory, {"versions": versions}, {"sites": len(versions)}
            )

    def _admit(self, *sites: Site) -> None:
        if not self.is_open or any(site.inventory_id != self.inventory.pk for site in sites):
            raise RuntimeError("a site is written only while its own inventory is held")

    def _audit(self, action: Action, subject: models.Model, before: Any = None, after: Any = None) -> None:
        audit_record(self.user, action, subject, before, after, self.inventory.pk)


@contextmanager
def site_writes(user: User, inventory: Inventory) -> Iterator[Door]:
    """One transaction that locks the inventory and advances its revision. It may be nested.

    Read inside it whatever a write depends on, so that rules between sites cannot be raced.
    """
    door = Door(user, inventory)
    with transaction.atomic():
        Inventory.objects.filter(pk=inventory.pk).update(updated_at=timezone.now())
        try:
            yield door
        finally:
            door.is_open = False


def result_store(site: Site, input_digest: str, scheme_version: int) -> None:
    """Stores a recomputed result, unless the row has moved from the digest and the versions that were read.

    It is no edit: nothing is locked, so that no edit waits, and there is nothing to audit or to tell.
    """
    as_read = _rows().filter(
        pk=site.pk, version=site.version, input_digest=input_digest, scheme_version=scheme_version
    )
    as_read.update(**{name: getattr(site, name) for name in RESULT_FIELDS})
