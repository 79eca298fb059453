from django.conf import settings
from django.db import models


class PostponedMail(models.Model):
    """A job of letters to start later. It names records and holds no text, since a letter may carry a secret link."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=50)
    payload = models.JSONField()
    due_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.kind}, {self.due_at}"
