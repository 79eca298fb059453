from typing import Any

from django.db import models

from inventory.accounts.models import Organisation, User
from inventory.enterprises.models import Enterprise
from inventory.sources.models import Inventory
from inventory.web.records import Versioned
from methods.core.reference import Reference
from methods.fleet.catalogue import CatalogueModel
from methods.fleet.lines import Assumptions, sound_assumptions
from methods.models import Edition


def current_reference() -> Reference:
    """Outside an inventory, vehicles are classed by the edition that a new one would get."""
    return Reference(Edition.objects.current().load())


class FleetQuerySet(models.QuerySet["Fleet"]):
    def of(self, enterprise: Enterprise) -> "Fleet":
        """A fleet that was never saved is empty, and its version is 0."""
        return self.filter(enterprise=enterprise).first() or Fleet(enterprise=enterprise, version=0)


class Fleet(Versioned):
    """An enterprise's vehicles and machines. It may be a draft with errors, but every line has an id."""

    enterprise = models.OneToOneField(Enterprise, models.CASCADE, related_name="fleet")
    assumptions = models.JSONField(default=dict)
    units = models.JSONField(default=list)
    # Those that its lists have set aside: see methods.fleet.generators.
    generators = models.JSONField(default=dict)

    objects = FleetQuerySet.as_manager()

    def __str__(self) -> str:
        return f"Парк: {self.enterprise}"

    @property
    def content(self) -> dict[str, Any]:
        return {"assumptions": self.assumptions, "units": self.units}

    @property
    def assumed(self) -> Assumptions:
        return sound_assumptions(self.assumptions)


class FleetUse(models.Model):
    """What an inventory last took from the fleet or declined, so that a change is offered once."""

    inventory = models.OneToOneField(Inventory, models.CASCADE, related_name="+")
    # What each group took (methods.fleet.sites.drift.Bases), and the place that each site was made for.
    bases = models.JSONField(default=dict)
    # What each group was last offered, whatever the answer; lines left out; warnings dismissed.
    answered = models.JSONField(default=dict)
    line_ids = models.JSONField(default=list)  # written by release 1.0.0, and no longer read

    def __str__(self) -> str:
        return f"Данные парка: {self.inventory}"


class ModelAnswerQuerySet(models.QuerySet["ModelAnswer"]):
    def visible_to(self, user: User) -> "ModelAnswerQuerySet":
        return self.filter(organisation=user.organisation_id)

    def by_key(self) -> dict[str, dict[str, Any]]:
        return dict(self.values_list("key", "fields"))


class ModelAnswer(models.Model):
    """What an organisation answered about a model in a fleet list, so that its later lists do not ask."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="+")
    key = models.TextField()  # see methods.fleet.answers
    name = models.TextField()
    fields = models.JSONField()
    answered_at = models.DateTimeField(auto_now=True)

    objects = ModelAnswerQuerySet.as_manager()

    class Meta:
        ordering = ["-answered_at", "key"]
        constraints = [models.UniqueConstraint(fields=["organisation", "key"], name="model_answer_is_unique")]

    def __str__(self) -> str:
        return f"Ответ о модели «{self.name}»"


class OwnModelQuerySet(models.QuerySet["OwnModel"]):
    def visible_to(self, user: User) -> "OwnModelQuerySet":
        return self.filter(organisation=user.organisation_id)

    def designs(self) -> list[CatalogueModel]:
        return [own.design for own in self]


class OwnModel(Versioned):
    """A model that an organisation has added to its catalogue."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="+")
    key = models.TextField()  # the name, however it is spelled
    fields = models.JSONField()

    objects = OwnModelQuerySet.as_manager()

    class Meta:
        ordering = ["key"]
        constraints = [models.UniqueConstraint(fields=["organisation", "key"], name="own_model_is_unique")]

    def __str__(self) -> str:
        return str(self.fields["name"])

    @property
    def design(self) -> CatalogueModel:
        return CatalogueModel.model_validate(self.fields)
