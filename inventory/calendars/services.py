from collections.abc import Iterator

from django.db import transaction

from inventory.accounts.models import User
from inventory.audit.actions import Action
from inventory.audit.services import audit_record
from inventory.calendars.inputs import CalendarInput
from inventory.calendars.models import Calendar
from inventory.enterprises.models import Enterprise
from methods.core.conditions import check_working_days
from methods.core.findings import Finding, InputError, error, placed


@transaction.atomic
def calendar_save(user: User, enterprise: Enterprise, given: CalendarInput, version: int) -> Calendar:
    """The version of a calendar that does not exist yet is 0."""
    if faults := list(_check(given)):
        raise InputError(placed(faults, CalendarInput))
    calendar = Calendar.objects.filter(enterprise=enterprise.locked()).first()
    calendar = calendar or Calendar(enterprise=enterprise, settings={}, version=0)
    before, settings = calendar.settings, given.model_dump(exclude_defaults=True)
    calendar.advance(version, CalendarInput, before, settings)
    calendar.settings = settings
    calendar.save()
    audit_record(user, Action.EDITED, calendar, before, settings)
    return calendar


def _check(given: CalendarInput) -> Iterator[Finding]:
    if given.climate and not given.climate.source.strip():
        yield error("укажите, откуда взяты температуры: это печатается в отчёте", "climate", "source")
    for index, own in enumerate(given.own_years):
        yield from (
            fault.under("own_years", index) for fault in check_working_days(own.working_days, own.year)
        )
        if any(other.year == own.year for other in given.own_years[:index]):
            yield error("этот год уже указан", "own_years", index, "year")


def calendar_copy(user: User, original: Enterprise, copy: Enterprise) -> None:
    for calendar in Calendar.objects.filter(enterprise=original):
        calendar_save(user, copy, CalendarInput.model_validate(calendar.settings), 0)
