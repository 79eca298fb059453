"""Brings lost jobs back, and is the local worker where there is no broker."""

import logging
from datetime import timedelta

from django.conf import settings
from django.db.models import Q
from django.utils import timezone

from inventory.jobs.models import Job
from inventory.jobs.running import job_retry_or_fail, job_run
from inventory.jobs.services import jobs_send

MISSED_HEARTBEATS = 6
KEPT_FOR = timedelta(days=14)

logger = logging.getLogger(__name__)


def jobs_sweep() -> None:
    now = timezone.now()
    long_ago = now - timedelta(seconds=settings.JOB_HEARTBEAT_SECONDS * MISSED_HEARTBEATS)
    for job in Job.objects.filter(state=Job.State.RUNNING, heartbeat_at__lt=long_ago):
        logger.warning("job %s (%s) lost its worker on attempt %d", job.pk, job.kind, job.attempts)
        job_retry_or_fail(job)
    # A restarted Redis may have lost the message. Sending it twice is harmless.
    unsent = Q(sent_at=None) | Q(sent_at__lt=long_ago)
    jobs_send(list(Job.objects.filter(unsent, state=Job.State.QUEUED).order_by("created_at")))
    Job.objects.filter(whole=None, created_at__lt=now - KEPT_FOR).delete()


def job_run_next(*, bulk: bool = True) -> bool:
    """Run one waiting job, a quick one before any bulk work. False if there is none."""
    waiting = Job.objects.filter(state=Job.State.QUEUED).order_by("bulk", "created_at")
    candidates = (waiting if bulk else waiting.filter(bulk=False)).values_list("pk", flat=True)[:10]
    return any(map(job_run, list(candidates)))
