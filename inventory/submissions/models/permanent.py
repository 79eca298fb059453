"""Rows that are written once, and then neither changed nor deleted."""

from typing import Any, NoReturn, TypeVar

from django.db import models

Row = TypeVar("Row", bound=models.Model)


class PermanentRowError(Exception):
    pass


class PermanentQuerySet(models.QuerySet[Row]):
    def update(self, **fields: Any) -> NoReturn:
        raise PermanentRowError(self.model.__name__)

    def delete(self) -> NoReturn:
        raise PermanentRowError(self.model.__name__)


class Permanent(models.Model):
    """Each subclass needs a PermanentQuerySet as its manager too."""

    class Meta:
        abstract = True

    def save(self, *args: Any, **options: Any) -> None:
        if not self._state.adding:
            raise PermanentRowError(type(self).__name__)
        super().save(*args, **options)

    def delete(self, *args: Any, **options: Any) -> NoReturn:
        raise PermanentRowError(type(self).__name__)
