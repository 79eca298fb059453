from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from django.db import transaction
from django.utils import timezone

from inventory.accounts.access import organisation_held
from inventory.accounts.models import User
from inventory.audit.actions import Action
from inventory.audit.services import audit_record
from inventory.enterprises.codes import known_inn, known_onv_code
from inventory.enterprises.inputs import EnterpriseInput, FacilityInput
from inventory.enterprises.models import Enterprise, Facility
from inventory.web.records import Deletable, search_key
from inventory.web.ties import tie
from methods.core.fields import Model

MAIN_FACILITY = "Основная площадка"
Record = TypeVar("Record", Enterprise, Facility)


@tie
def requisites_changed(user: User, enterprise: Enterprise) -> None:
    """Its own, or those of a facility."""


@tie
def enterprise_copied(
    user: User, original: Enterprise, copy: Enterprise, facilities: Mapping[int, Facility]
) -> None:
    """`facilities` are the copies, by their originals' ids."""


def _inputs(record: Enterprise | Facility) -> type[Model]:
    return EnterpriseInput if isinstance(record, Enterprise) else FacilityInput


def requisites(record: Enterprise | Facility) -> dict[str, str]:
    return {name: getattr(record, name) for name in _inputs(record).model_fields}


def facility_held(facility: Facility) -> Facility:
    """As it is now, with its enterprise. No requisites change and no inventory is added until the transaction ends."""
    enterprise = facility.enterprise.locked()
    facility = facility.locked()
    facility.enterprise = enterprise
    return facility


def _store(user: User, action: Action, record: Record, before: Any = None) -> Record:
    if isinstance(record, Enterprise):
        record.search = search_key(record.name, record.inn, record.code, record.address)
    record.save()
    audit_record(user, action, record, before, requisites(record))
    return record


@transaction.atomic
def enterprise_create(
    user: User, fields: dict[str, str], facility: dict[str, str] | None = None
) -> Enterprise:
    """An enterprise with its first facility."""
    enterprise = _store(user, Action.CREATED, Enterprise(organisation=user.organisation, **fields))
    facility_create(user, enterprise, facility or {"name": MAIN_FACILITY})
    return enterprise


@transaction.atomic
def facility_create(user: User, enterprise: Enterprise, fields: dict[str, str]) -> Facility:
    return _store(user, Action.CREATED, Facility(enterprise=enterprise, **fields))


@transaction.atomic
def requisites_update(user: User, record: Record, fields: dict[str, str], version: int) -> Record:
    record = facility_held(record) if isinstance(record, Facility) else record.locked()
    before = requisites(record)
    record.advance(version, _inputs(record), before, fields)
    for name, value in fields.items():
        setattr(record, name, value)
    _store(user, Action.EDITED, record, before)
    requisites_changed(user, record if isinstance(record, Enterprise) else record.enterprise)
    return record


@transaction.atomic
def record_set_deleted(
    user: User, record: Deletable, *, deleted: bool, inventory_id: int | None = None
) -> None:
    """Move a record, with all that is in it, to the bin or back."""
    record.deleted_at = timezone.now() if deleted else None
    record.save(update_fields=["deleted_at"])
    audit_record(user, Action.DELETED if deleted else Action.RESTORED, record, inventory_id=inventory_id)


@transaction.atomic
def enterprise_copy(user: User, original: Enterprise) -> Enterprise:
    original = original.locked()
    fields = requisites(original) | {"name": f"{original.name[:290]} (копия)"}
    copy = _store(user, Action.COPIED, Enterprise(organisation=original.organisation, **fields))
    facilities = {
        facility.pk: facility_create(user, copy, requisites(facility))
        for facility in original.facilities.filter(deleted_at=None)
    }
    enterprise_copied(user, original, copy, facilities)
    return copy


@transaction.atomic
def facility_find_or_create(
    user: User, enterprise_fields: dict[str, str], facility_fields: dict[str, str]
) -> Facility:
    """An enterprise is known by its ИНН, or else by its name; a facility by its code, or else by its name."""
    # Two imports at once must not both create the enterprise.
    organisation_held(user.organisation_id)
    facility_fields = facility_fields | {"name": facility_fields["name"] or MAIN_FACILITY}
    enterprise = _same(Enterprise.objects.visible_to(user), "inn", known_inn, enterprise_fields)
    if enterprise is None:
        return enterprise_create(user, enterprise_fields, facility_fields).facilities.get()
    facility = _same(
        enterprise.facilities.filter(deleted_at=None), "onv_code", known_onv_code, facility_fields
    )
    return facility or facility_create(user, enterprise, facility_fields)


def _same(records: Any, code: str, known: Callable[[str], str], fields: dict[str, str]) -> Any:
    named = records.filter(name=fields["name"]).order_by("pk")
    if not fields[code]:
        return named.first()
    coded = {code: fields[code]}
    renamed = records.filter(**coded) if known(fields[code]) else records.none()
    return named.filter(**coded).first() or renamed.first() or named.filter(**{code: ""}).first()
