from django.db import models
from django.urls import reverse

from inventory.accounts.models import Organisation, User
from inventory.web.records import Deletable, has_words


class EnterpriseQuerySet(models.QuerySet["Enterprise"]):
    def visible_to(self, user: User, *, deleted: bool = False) -> "EnterpriseQuerySet":
        return self.filter(organisation=user.organisation_id, deleted_at__isnull=not deleted)

    def matching(self, query: str) -> "EnterpriseQuerySet":
        return self.filter(has_words(query))


class Enterprise(Deletable):
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="enterprises")
    name = models.CharField(max_length=300)
    code = models.CharField(max_length=300, blank=True)
    inn = models.CharField(max_length=300, blank=True)
    ogrn = models.CharField(max_length=300, blank=True)
    okpo = models.CharField(max_length=300, blank=True)
    okved = models.CharField(max_length=300, blank=True)
    address = models.CharField(max_length=300, blank=True)
    search = models.TextField(editable=False)

    objects = EnterpriseQuerySet.as_manager()

    class Meta:
        ordering = ["search", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("enterprise", args=[self.pk])


class FacilityQuerySet(models.QuerySet["Facility"]):
    def visible_to(self, user: User, *, deleted: bool = False) -> "FacilityQuerySet":
        return self.select_related("enterprise").filter(
            enterprise__organisation=user.organisation_id,
            enterprise__deleted_at=None,
            deleted_at__isnull=not deleted,
        )


class Facility(Deletable):
    """An объект ОНВ: the unit for which an inventory is made and form 2-ТП is filed."""

    enterprise = models.ForeignKey(Enterprise, models.PROTECT, related_name="facilities")
    name = models.CharField(max_length=300)
    onv_code = models.CharField(max_length=300, blank=True)
    oktmo = models.CharField(max_length=300, blank=True)
    address = models.CharField(max_length=300, blank=True)

    objects = FacilityQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    @property
    def parent(self) -> Enterprise:
        return self.enterprise
