from django.db import models

from inventory.accounts.models import Organisation, User


class TemplateQuerySet(models.QuerySet["Template"]):
    def visible_to(self, user: User) -> "TemplateQuerySet":
        return self.filter(organisation=user.organisation_id).defer("content")


class Template(models.Model):
    """An organisation's own DOCX, which its volumes follow. `left_out` says what of it they do not take."""

    organisation = models.OneToOneField(Organisation, models.CASCADE, related_name="+")
    name = models.CharField(max_length=300)
    content = models.BinaryField()
    left_out = models.JSONField(default=list)
    uploaded_at = models.DateTimeField(auto_now=True)

    objects = TemplateQuerySet.as_manager()

    def __str__(self) -> str:
        return f"Шаблон тома: {self.name}"
