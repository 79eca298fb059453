from django.contrib.auth.models import AbstractUser
from django.db import models


class Organisation(models.Model):
    class Kind(models.TextChoices):
        CONSULTANCY = "consultancy", "проектная организация"
        REGULATOR = "regulator", "надзорный орган"

    name = models.CharField(max_length=300)
    kind = models.CharField(max_length=20, choices=Kind.choices)
    is_retired = models.BooleanField(default=False)  # a regulator that takes no new submissions

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name


class User(AbstractUser):
    """A member of at most one organisation. `is_admin` is a separate, installation-wide role."""

    class Role(models.TextChoices):
        OWNER = "owner", "владелец"
        ENGINEER = "engineer", "инженер"
        VIEWER = "viewer", "наблюдатель"

    EDITING_ROLES = (Role.OWNER, Role.ENGINEER)

    full_name = models.CharField(max_length=300, blank=True)
    organisation = models.ForeignKey(
        Organisation, models.PROTECT, null=True, blank=True, related_name="members"
    )
    role = models.CharField(max_length=20, choices=Role.choices, default=Role.VIEWER)
    is_admin = models.BooleanField(default=False)
    is_demo = models.BooleanField(default=False)  # only these have their password set by `serve --demo`

    def __str__(self) -> str:
        return self.full_name or self.username

    @property
    def can_edit(self) -> bool:
        return self.organisation_id is not None and self.role in self.EDITING_ROLES

    @property
    def is_owner(self) -> bool:
        return self.organisation_id is not None and self.role == self.Role.OWNER

    @property
    def is_regulator(self) -> bool:
        return self.organisation is not None and self.organisation.kind == Organisation.Kind.REGULATOR
