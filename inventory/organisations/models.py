import hashlib

from django.db import models
from django.utils import timezone

from inventory.accounts.models import Organisation, User


def digest_of(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


class InvitationQuerySet(models.QuerySet["Invitation"]):
    def open(self) -> "InvitationQuerySet":
        return self.filter(closed_at=None, expires_at__gt=timezone.now())

    def with_secret(self, secret: str) -> "InvitationQuerySet":
        return self.open().filter(digest=digest_of(secret))

    def visible_to(self, user: User) -> "InvitationQuerySet":
        """An owner's are those of the organisation; an admin's are those of first owners."""
        own = self.filter(organisation=user.organisation_id or 0) if user.is_owner else self.none()
        return (own | self.filter(first_owner=True) if user.is_admin else own).open()


class Invitation(models.Model):
    """A single-use link. Only the hash of its secret is kept. It is closed when used or revoked."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="invitations")
    role = models.CharField(max_length=20, choices=User.Role.choices)
    note = models.CharField(max_length=300, blank=True)
    first_owner = models.BooleanField(default=False)
    digest = models.CharField(max_length=64, unique=True)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    expires_at = models.DateTimeField()
    closed_at = models.DateTimeField(null=True, blank=True)

    objects = InvitationQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Приглашение: {self.organisation}, {self.get_role_display()}"
