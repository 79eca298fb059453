from django.db import models


class KeyedRequest(models.Model):
    """A POST that came with an Idempotency-Key. It has no `status` while it runs."""

    key = models.CharField(max_length=64, unique=True)  # a hash of the user and the key
    digest = models.CharField(max_length=64)  # of the address and the body
    at = models.DateTimeField(auto_now_add=True, db_index=True)
    status = models.PositiveSmallIntegerField(null=True)
    reply = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.key
