"""What editable records share: a version that refuses a stale edit, and deletion that can be undone."""

from typing import Any, Self

from django.db import models

from inventory.web.errors import StaleEditError
from inventory.web.locks import held
from methods.core.fields import Model
from methods.core.reference import Reference
from methods.explaining.comparison import field_changes


class Versioned(models.Model):
    version = models.PositiveIntegerField(default=1)

    class Meta:
        abstract = True

    def locked(self) -> Self:
        """The row as it is now, held until the transaction ends."""
        return held(type(self)._default_manager.all()).get(pk=self.pk)

    def advance(
        self, seen: int, model: type[Model], saved: Any, yours: Any, reference: Reference | None = None
    ) -> None:
        """Move a locked row to its next version, unless the user was looking at an older one."""
        if seen != self.version:
            raise StaleEditError(
                self.version, saved, yours, list(field_changes(model, saved, yours, reference))
            )
        self.version += 1


class Deletable(Versioned):
    deleted_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        abstract = True


def search_key(*parts: str) -> str:
    """Text to search in or for. SQLite folds the case of Latin letters only, so it is folded here."""
    return " ".join(" ".join(parts).casefold().replace("ё", "е").split())


def has_words(query: str) -> models.Q:
    """Records whose `search` column holds each of the query's first ten words."""
    return models.Q(*(("search__contains", word) for word in search_key(query).split()[:10]))
