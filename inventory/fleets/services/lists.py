"""A client's list of vehicles: reading it for an enterprise, saving it, and remembering the answers."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db import transaction

from inventory.accounts.access import organisation_held
from inventory.accounts.models import User
from inventory.audit.services import audit_record
from inventory.enterprises.models import Enterprise
from inventory.fleets.inputs import SheetImport, SheetReading
from inventory.fleets.models import Fleet, ModelAnswer, OwnModel, current_reference
from inventory.fleets.services.fleets import fleet_add, fleet_replace
from methods.core.findings import InputError
from methods.fleet.answers import Answers, to_remember
from methods.fleet.catalogue import Matcher
from methods.fleet.preview import preview
from methods.fleet.reader import fleet_units
from methods.fleet.replacing import FormerFleet
from methods.sheets import Sheet

MAX_ANSWERS = 10_000


@dataclass(frozen=True)
class ReadList:
    previewed: dict[str, Any]
    answers: Answers
    fleet: Fleet
    former: FormerFleet


def list_read(user: User, enterprise: Enterprise, sheets: Sequence[Sheet], given: SheetReading) -> ReadList:
    reference, fleet = current_reference(), Fleet.objects.of(enterprise)
    own = OwnModel.objects.visible_to(user).designs()
    former = FormerFleet(fleet.units, reference, Matcher(own))
    answers = Answers(given.answers, former.answers(), ModelAnswer.objects.visible_to(user).by_key())
    previewed = preview(sheets, reference, own, given.mapping.model_dump(), given.fixes, answers)
    return ReadList(previewed, answers, fleet, former)


def list_import(user: User, enterprise: Enterprise, sheets: Sequence[Sheet], given: SheetImport) -> Fleet:
    read = list_read(user, enterprise, sheets, given)
    units = fleet_units(read.previewed)
    with transaction.atomic():
        if given.remember:
            _remember(user, read)
        if given.mode == "add":
            return fleet_add(user, enterprise, units, refuse_repeat=given.refuse_repeat)
        if given.version is None:
            raise InputError("Поле version: укажите версию парка, которую вы заменяете")
        return fleet_replace(user, enterprise, units, given.version)


def _remember(user: User, read: ReadList) -> None:
    answers = list(to_remember(read.previewed, read.answers))
    if not answers or user.organisation_id is None:
        return
    organisation_held(user.organisation_id)
    stored = ModelAnswer.objects.visible_to(user)
    for key, name, fields in answers:
        answer = stored.filter(key=key).first() or ModelAnswer(organisation_id=user.organisation_id, key=key)
        if fields and fields != (before := answer.fields):
            answer.name, answer.fields = name, fields
            answer.save()
            audit_record(user, "изменение" if before else "создание", answer, before, fields)
    stored.filter(pk__in=list(stored.values_list("pk", flat=True)[MAX_ANSWERS:])).delete()


@transaction.atomic
def answer_forget(user: User, answer: ModelAnswer) -> None:
    """Fleets keep what they took from it."""
    audit_record(user, "удаление", answer, answer.fields)
    answer.delete()
