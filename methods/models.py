from functools import lru_cache

from django.db import models
from django.utils import timezone

from methods.core import tables
from methods.core.builtin import builtin_edition


class EditionManager(models.Manager["Edition"]):
    def get_queryset(self) -> models.QuerySet["Edition"]:
        return super().get_queryset().defer("content")

    def published(self) -> models.QuerySet["Edition"]:
        return self.filter(published_at__isnull=False).order_by("-published_at", "-pk")

    def builtin(self) -> "Edition":
        """This release's tables. Those of an earlier release stay as the edition they were."""
        shipped = builtin_edition()
        defaults = {"title": shipped.title, "content": shipped.as_text, "digest": shipped.digest}
        return self.get_or_create(
            builtin_digest=shipped.digest, defaults={**defaults, "published_at": timezone.now()}
        )[0]

    def current(self) -> "Edition":
        """The edition that a new inventory starts on: the one published last."""
        builtin = self.builtin()
        return self.published().first() or builtin


class Edition(models.Model):
    """A set of coefficient tables. A draft has no `published_at`; a published one never changes."""

    title = models.CharField(max_length=300)
    content = models.TextField()  # text, as jsonb would reorder the rows
    digest = models.CharField(max_length=64)
    builtin_digest = models.CharField(max_length=64, null=True, blank=True, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    published_at = models.DateTimeField(null=True, blank=True)

    objects = EditionManager()

    def __str__(self) -> str:
        return self.title

    def load(self) -> tables.Edition:
        return _loaded(self.pk, self.title, self.digest)


@lru_cache(maxsize=16)
def _loaded(pk: int, title: str, digest: str) -> tables.Edition:
    return tables.Edition.from_text(title, Edition.objects.values_list("content", flat=True).get(pk=pk))
