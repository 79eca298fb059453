from django.db import models

from inventory.crosschecks.inputs import ClaimsInput
from inventory.sources.models import Inventory
from inventory.web.records import Versioned


class Crosscheck(Versioned):
    """Figures from a report made elsewhere, set beside an inventory that repeats its inputs."""

    inventory = models.OneToOneField(Inventory, models.CASCADE, related_name="crosscheck")
    claimed = models.JSONField(default=dict)  # a ClaimsInput

    def __str__(self) -> str:
        return "Заявленные выбросы"

    @property
    def given(self) -> ClaimsInput:
        return ClaimsInput.model_validate(self.claimed)

    @classmethod
    def of(cls, inventory: Inventory) -> "Crosscheck":
        """Whoever sees the inventory sees this. The version of one that was never saved is 0."""
        return cls.objects.filter(inventory=inventory).first() or cls(inventory=inventory, version=0)
