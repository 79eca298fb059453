from typing import Any

from django.db import connection, models

from inventory.audit.actions import Action
from inventory.audit.models import AuditRow
from inventory.audit.patches import Patch


def audit_record(
    user: Any,
    action: Action,
    subject: models.Model,
    before: Any = None,
    after: Any = None,
    inventory_id: int | None = None,
    patch: Patch | None = None,
) -> None:
    """Call it inside the transaction that makes the change."""
    if not connection.in_atomic_block:
        raise RuntimeError("an audit row must be written in the transaction of its change")
    AuditRow.objects.create(
        user=user,
        organisation_id=getattr(user, "organisation_id", None),
        inventory_id=inventory_id,
        subject=subject._meta.model_name or "",
        subject_id=str(subject.pk),
        title=str(subject)[:400],
        action=Action(action),
        before=before,
        after=after,
        patch=patch,
    )
