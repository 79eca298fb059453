"""Writes of an organisation's own models."""

from django.db import transaction

from inventory.accounts.access import organisation_held
from inventory.accounts.models import User
from inventory.audit.actions import Action
from inventory.audit.services import audit_record
from inventory.fleets.models import OwnModel, current_reference
from methods.core.findings import InputError, error, errors_in, placed
from methods.fleet.catalogue import CatalogueModel
from methods.fleet.classes import classify
from methods.fleet.spelling import name_key, name_parts

MAX_OWN_MODELS = 2_000


@transaction.atomic
def own_model_create(user: User, design: CatalogueModel) -> OwnModel:
    return _store(user, Action.CREATED, OwnModel(organisation_id=user.organisation_id or 0), design)


@transaction.atomic
def own_model_update(user: User, own: OwnModel, design: CatalogueModel, version: int) -> OwnModel:
    organisation_held(own.organisation_id)
    own = own.locked()
    own.advance(version, CatalogueModel, own.fields, design.model_dump(exclude_defaults=True))
    return _store(user, Action.EDITED, own, design)


@transaction.atomic
def own_model_delete(user: User, own: OwnModel) -> None:
    """Fleets keep what they took from it."""
    audit_record(user, Action.DELETED, own, own.fields)
    own.delete()


def _store(user: User, action: Action, own: OwnModel, design: CatalogueModel) -> OwnModel:
    organisation_held(own.organisation_id)
    others = OwnModel.objects.filter(organisation=own.organisation_id).exclude(pk=own.pk or 0)
    before, own.fields = own.fields, design.model_dump(exclude_defaults=True)
    own.key = name_key(name_parts(design.name)) or design.name
    faults = errors_in(classify(design.as_unit(), current_reference()).findings)
    if others.filter(key=own.key).exists():
        faults.append(error("такая модель уже есть среди ваших", "name"))
    if faults:
        raise InputError(placed(faults, CatalogueModel))
    if others.count() >= MAX_OWN_MODELS:
        raise InputError(f"Своих моделей может быть не больше {MAX_OWN_MODELS}")
    own.save()
    audit_record(user, action, own, before, own.fields)
    return own
