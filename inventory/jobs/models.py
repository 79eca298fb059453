import uuid
from typing import Any

from django.conf import settings
from django.db import models


class JobQuerySet(models.QuerySet["Job"]):
    def visible_to(self, user: Any) -> "JobQuerySet":
        """A private job may name a client, so its user loses it on leaving the organisation."""
        still_there = models.Q(party=None) | models.Q(party=user.organisation_id)
        own = models.Q(organisation_id=None, user=user) & still_there
        return self.filter(
            own | models.Q(organisation_id=user.organisation_id) if user.organisation_id else own
        )

    def waiting(self) -> "JobQuerySet":
        return self.filter(state=Job.State.QUEUED)

    def unfinished(self) -> "JobQuerySet":
        return self.filter(state__in=[Job.State.QUEUED, Job.State.RUNNING])


class Job(models.Model):
    """The row is the truth about a job; a broker only carries its id.

    A job with `parts` runs nothing itself: it finishes when they do.
    """

    class State(models.TextChoices):
        QUEUED = "queued", "в очереди"
        RUNNING = "running", "выполняется"
        DONE = "done", "готово"
        FAILED = "failed", "не выполнено"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    kind = models.CharField(max_length=50)
    key = models.CharField(max_length=200, blank=True, db_index=True)
    title = models.CharField(max_length=400)
    payload = models.JSONField(default=dict)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    organisation_id = models.BigIntegerField(null=True, db_index=True)
    # The organisation whose turn it takes, also if it is private. None for the installation's own work.
    party = models.BigIntegerField(null=True, db_index=True)
    whole = models.ForeignKey("self", models.CASCADE, null=True, related_name="parts")
    has_parts = models.BooleanField(default=False)
    seconds = models.FloatField(default=0)  # an estimate
    bulk = models.BooleanField(default=False)  # a long job
    background = models.BooleanField(default=False)  # nobody is waiting for it

    state = models.CharField(max_length=10, choices=State.choices, default=State.QUEUED, db_index=True)
    progress = models.FloatField(default=0)
    attempts = models.PositiveIntegerField(default=0)
    error = models.TextField(blank=True)
    result = models.JSONField(null=True)
    file_name = models.CharField(max_length=400, blank=True)

    created_at = models.DateTimeField(auto_now_add=True)
    sent_at = models.DateTimeField(null=True)
    heartbeat_at = models.DateTimeField(null=True)
    moved_at = models.DateTimeField(null=True)  # its start or its last report of progress

    objects = JobQuerySet.as_manager()

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.title


class JobFile(models.Model):
    """A job's document. It is in the database so that the web process and the workers need share no disk."""

    job = models.OneToOneField(Job, models.CASCADE, primary_key=True, related_name="file")
    content_type = models.CharField(max_length=200)
    content = models.BinaryField()

    def __str__(self) -> str:
        return str(self.job_id)
