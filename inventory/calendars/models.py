from typing import Any

from django.db import models

from inventory.calendars.inputs import CalendarInput
from inventory.calendars.working_days import is_decreed, production_days
from inventory.enterprises.models import Enterprise
from inventory.web.records import Versioned
from methods.core.builtin import towns


class Calendar(Versioned):
    """An enterprise's climate and working days. An inventory keeps its own copy of what it takes."""

    enterprise = models.OneToOneField(Enterprise, models.CASCADE, related_name="calendar")
    settings = models.JSONField()  # a CalendarInput

    def __str__(self) -> str:
        return f"Календарь: {self.enterprise}"

    def for_year(self, year: int) -> dict[str, Any]:
        """The `climate` and `working_days` of an inventory file."""
        given = CalendarInput.model_validate(self.settings)
        own = {item["year"]: item["working_days"] for item in self.settings.get("own_years", [])}
        return {
            "climate": towns()[given.town] if given.town else self.settings["climate"],
            "working_days": own[year] if year in own else production_days(year, given.week, given.country),
        }

    def has_own_days(self, year: int) -> bool:
        return any(own["year"] == year for own in self.settings.get("own_years", []))

    def is_approximate(self, year: int) -> bool:
        given = CalendarInput.model_validate(self.settings)
        return not (self.has_own_days(year) or given.week == 7 or is_decreed(year, given.country))
