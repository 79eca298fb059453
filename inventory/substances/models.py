from typing import Any

from django.db import models

from inventory.accounts.models import Organisation, User
from inventory.sources.models import Inventory
from inventory.web.records import Versioned


class DirectoryQuerySet(models.QuerySet["Directory"]):
    def visible_to(self, user: User) -> "DirectoryQuerySet":
        return self.filter(organisation=user.organisation_id)

    def of(self, user: User) -> "Directory":
        """The version of a directory that was never saved is 0."""
        return self.visible_to(user).first() or Directory(
            organisation_id=user.organisation_id or 0, version=0
        )


class Directory(Versioned):
    """An organisation's own substances. An inventory keeps its own copy of them."""

    organisation = models.OneToOneField(Organisation, models.CASCADE, related_name="+")
    substances = models.JSONField(default=list)

    objects = DirectoryQuerySet.as_manager()

    def __str__(self) -> str:
        return "Свои вещества"

    def find(self, code: str) -> dict[str, Any] | None:
        return next((own for own in self.substances if own["code"] == code), None)

    def news_for(self, inventory: Inventory) -> list[dict[str, Any]]:
        """The substances that the inventory lacks or has otherwise."""
        has = [own.model_dump(exclude_none=True) for own in inventory.conditions.own_substances]
        return [own for own in self.substances if own not in has]
