"""A client's list of vehicles: reading it for an enterprise, and saving it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db import transaction

from inventory.accounts.models import User
from inventory.enterprises.models import Enterprise
from inventory.fleets.inputs import SheetImport, SheetReading
from inventory.fleets.models import Fleet, ModelAnswer, OwnModel, current_reference
from inventory.fleets.services.answers import answers_remember
from inventory.fleets.services.fleets import fleet_add, fleet_replace, fleet_set_generators, former_fleet
from methods.core.findings import InputError
from methods.fleet.answers import Answers, to_remember
from methods.fleet.generators import generators_in
from methods.fleet.preview import preview
from methods.fleet.reader import fleet_units
from methods.fleet.replacing import FormerFleet
from methods.sheets import Sheet


@dataclass(frozen=True)
class ReadList:
    previewed: dict[str, Any]
    answers: Answers
    fleet: Fleet
    former: FormerFleet


def list_read(user: User, enterprise: Enterprise, sheets: Sequence[Sheet], given: SheetReading) -> ReadList:
    reference, fleet = current_reference(), Fleet.objects.of(enterprise)
    own = OwnModel.objects.visible_to(user).designs()
    former = former_fleet(user, fleet)
    answers = Answers(given.answers, former.answers(), ModelAnswer.objects.visible_to(user).by_key())
    previewed = preview(sheets, reference, own, given.mapping.model_dump(), given.fixes, answers)
    return ReadList(previewed, answers, fleet, former)


def list_import(user: User, enterprise: Enterprise, read: ReadList, given: SheetImport) -> Fleet:
    units = fleet_units(read.previewed)
    with transaction.atomic():
        if given.remember:
            answers_remember(user, list(to_remember(read.previewed, read.answers)))
        if given.mode == "add":
            fleet = fleet_add(user, enterprise, units, refuse_repeat=given.refuse_repeat)
        elif given.version is None:
            raise InputError("Поле version: укажите версию парка, которую вы заменяете")
        else:
            fleet = fleet_replace(user, enterprise, units, given.version)
        earlier = fleet.generators if given.mode == "add" else {}
        fleet_set_generators(fleet, earlier | generators_in(read.previewed))
        return fleet
