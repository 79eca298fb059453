from typing import Any, NoReturn

from django.db import models
from django.utils import timezone

from inventory.accounts.models import Organisation, User
from inventory.sources.models import Inventory, Site
from methods.models import Edition


class AppendOnlyError(RuntimeError):
    """A record of a check is never changed or deleted; another record withdraws it."""


class CheckQuerySet(models.QuerySet["CellCheck"]):
    def counting_for(self, organisation_id: int | None) -> "CheckQuerySet":
        return self.filter(models.Q(organisation=None) | models.Q(organisation=organisation_id))

    def visible_to(self, user: User) -> "CheckQuerySet":
        return self.counting_for(user.organisation_id)

    def standing(self) -> "CheckQuerySet":
        return self.filter(withdraws=None, withdrawal=None)

    def update(self, **fields: Any) -> NoReturn:
        raise AppendOnlyError

    def delete(self) -> NoReturn:
        raise AppendOnlyError


class CellCheck(models.Model):
    """Someone saw `value` in the print. It counts in every edition where the cell has that value.

    An admin's check has no organisation, and counts for everyone.
    """

    cell = models.CharField(max_length=700, db_index=True)
    value = models.FloatField()
    book = models.CharField(max_length=300)
    page = models.CharField(max_length=30)
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    who = models.CharField(max_length=400)  # the name as it was then
    organisation = models.ForeignKey(Organisation, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(auto_now_add=True)
    withdraws = models.OneToOneField("self", models.PROTECT, null=True, related_name="withdrawal")

    objects = CheckQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.who}, {timezone.localtime(self.at):%d.%m.%Y}; {self.book}, с. {self.page}"

    def save(self, *args: Any, **options: Any) -> None:
        if self.pk is not None:
            raise AppendOnlyError
        super().save(*args, **options)

    def delete(self, *args: Any, **options: Any) -> NoReturn:
        raise AppendOnlyError

    def may_be_withdrawn_by(self, user: User) -> bool:
        if self.organisation_id is None:
            return user.is_admin
        is_colleague = user.can_edit and user.organisation_id == self.organisation_id
        return is_colleague and (user.is_owner or user.pk == self.user_id)


class ProposalQuerySet(models.QuerySet["Proposal"]):
    def visible_to(self, user: User) -> "ProposalQuerySet":
        related = self.select_related("user", "decided_by", "edition").defer("edition__content")
        if user.is_admin:
            return related
        return related.filter(organisation=user.organisation_id) if user.organisation_id else self.none()

    def waiting(self) -> "ProposalQuerySet":
        return self.filter(state=Proposal.State.WAITING)


class Proposal(models.Model):
    """Another value for a cell. It names no inventory, so that admins learn nothing of a client."""

    class State(models.TextChoices):
        WAITING = "waiting", "ждёт решения"
        ACCEPTED = "accepted", "принято в черновик"
        PUBLISHED = "published", "опубликовано"
        DECLINED = "declined", "отклонено"

    cell = models.CharField(max_length=700, db_index=True)
    place = models.TextField()
    unit = models.CharField(max_length=300, blank=True)
    was = models.FloatField()
    value = models.FloatField()
    book = models.CharField(max_length=300)
    page = models.CharField(max_length=30)
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    organisation = models.ForeignKey(Organisation, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    state = models.CharField(max_length=10, choices=State.choices, default=State.WAITING)
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    decided_at = models.DateTimeField(null=True)
    answer = models.TextField(blank=True)
    edition = models.ForeignKey(Edition, models.PROTECT, null=True, related_name="+")  # that took it

    objects = ProposalQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Предложение: {self.place}"

    @property
    def source(self) -> str:
        return f"{self.book}, с. {self.page}"


class Usage(models.Model):
    """Derived from traces: the tonnes that rest on each cell, by the cell's key. `digest` is of the inputs."""

    digest = models.CharField(max_length=64)
    weights = models.JSONField()

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.digest


class SiteUsage(Usage):
    site = models.OneToOneField(Site, models.CASCADE, primary_key=True, related_name="+")


class InventoryUsage(Usage):
    inventory = models.OneToOneField(Inventory, models.CASCADE, primary_key=True, related_name="+")
