from typing import Any

from django.conf import settings
from django.db import models

from inventory.audit.actions import Action


class AuditQuerySet(models.QuerySet["AuditRow"]):
    def visible_to(self, user: Any) -> "AuditQuerySet":
        return self.filter(organisation_id=user.organisation_id) if user.organisation_id else self.none()


class AuditRow(models.Model):
    """One change: who, when, before and after. `subject` is a model's name, such as "site"."""

    at = models.DateTimeField(auto_now_add=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    organisation_id = models.BigIntegerField(null=True)
    inventory_id = models.BigIntegerField(null=True)
    subject = models.CharField(max_length=50)
    subject_id = models.CharField(max_length=64)
    title = models.CharField(max_length=400)
    action = models.CharField(max_length=30)  # a key of `Action`
    before = models.JSONField(null=True)
    after = models.JSONField(null=True)
    # In place of both, for an edit of a site: see `patches`. Its `version` is the site's after the edit.
    patch = models.JSONField(null=True)

    objects = AuditQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        indexes = [
            models.Index(fields=["inventory_id", "-id"]),
            models.Index(fields=["subject", "subject_id"]),
        ]

    def __str__(self) -> str:
        return f"{self.title}: {self.action_title}"

    @property
    def action_title(self) -> str:
        """A row outlives the action that wrote it, and then shows what it stores."""
        return str(Action(self.action).label) if self.action in Action.values else self.action
