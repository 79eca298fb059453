"""Writes of the answers that an organisation remembers about models."""

from collections.abc import Sequence
from typing import Any

from django.db import transaction

from inventory.accounts.access import organisation_held
from inventory.accounts.models import User
from inventory.audit.actions import Action
from inventory.audit.services import audit_record
from inventory.fleets.models import ModelAnswer

MAX_ANSWERS = 10_000


@transaction.atomic
def answers_remember(user: User, answers: Sequence[tuple[str, str, dict[str, Any]]]) -> None:
    """Each is a key, a model's name and fields. It locks the organisation: call it before locking a fleet."""
    if not answers or user.organisation_id is None:
        return
    organisation_held(user.organisation_id)
    stored = ModelAnswer.objects.visible_to(user)
    for key, name, fields in answers:
        answer = stored.filter(key=key).first() or ModelAnswer(organisation_id=user.organisation_id, key=key)
        if fields and fields != (before := answer.fields):
            answer.name, answer.fields = name, fields
            answer.save()
            audit_record(user, Action.EDITED if before else Action.CREATED, answer, before, fields)
    stored.filter(pk__in=list(stored.values_list("pk", flat=True)[MAX_ANSWERS:])).delete()


@transaction.atomic
def answer_forget(user: User, answer: ModelAnswer) -> None:
    """Fleets keep what they took from it."""
    audit_record(user, Action.DELETED, answer, answer.fields)
    answer.delete()
