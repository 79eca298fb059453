from django.db import models

from inventory.accounts.models import Organisation, User


class NoticeQuerySet(models.QuerySet["Notice"]):
    def visible_to(self, user: User) -> "NoticeQuerySet":
        return self.filter(user=user, organisation=user.organisation_id)

    def unread(self) -> "NoticeQuerySet":
        return self.filter(is_read=False)


class Notice(models.Model):
    """For a user as a member of one organisation: who leaves it loses its notices."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="+")
    at = models.DateTimeField(auto_now_add=True)
    text = models.TextField()
    url = models.CharField(max_length=200)
    is_read = models.BooleanField(default=False)
    is_mailed = models.BooleanField(default=False)

    objects = NoticeQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["user", "is_read"])]

    def __str__(self) -> str:
        return self.text
