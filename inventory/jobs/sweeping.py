"""Brings lost jobs back, and is the local worker where there is no broker."""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta

from django.conf import settings
from django.db import Error, connection
from django.db.models import Q
from django.utils import timezone

from inventory.jobs.broker import jobs_send, queue_lengths
from inventory.jobs.models import Job
from inventory.jobs.running import job_retry_or_fail
from inventory.jobs.working import job_run_next
from inventory.web.ties import tie

MISSED_HEARTBEATS = 6
KEPT_FOR = timedelta(days=14)
IDLE_SECONDS = 0.2
HUNG_AFTER = timedelta(minutes=15)
_QUEUES: tuple[dict[str, bool], ...] = ({}, {"bulk": True})  # any worker takes a short job

logger = logging.getLogger(__name__)


def _heartbeats_ago(count: int) -> datetime:
    return timezone.now() - timedelta(seconds=settings.JOB_HEARTBEAT_SECONDS * count)


@tie
def jobs_start_due() -> None:
    """Those that apps have put off until now."""


def jobs_sweep() -> None:
    long_ago = _heartbeats_ago(MISSED_HEARTBEATS)
    for job in Job.objects.filter(state=Job.State.RUNNING, heartbeat_at__lt=long_ago):
        logger.warning("job %s (%s) lost its worker on attempt %d", job.pk, job.kind, job.attempts)
        job_retry_or_fail(job)
    if settings.REDIS_URL:
        _send_again(long_ago)
    expired = Job.objects.filter(whole=None, created_at__lt=timezone.now() - KEPT_FOR)
    if expired.exists():  # a deletion would take SQLite's write lock even for no rows
        expired.delete()
    jobs_start_due()


def _send_again(long_ago: datetime) -> None:
    """A message counts as lost only when its queue is empty, or a backlog would be sent over and over."""
    for queue, length in (queue_lengths() or {}).items():
        lost = Q(sent_at=None) if length else Q(sent_at=None) | Q(sent_at__lt=long_ago)
        waiting = Job.objects.waiting().filter(lost, bulk=bool(settings.JOB_QUEUES.index(queue)))
        jobs_send(list(waiting.only("bulk").order_by("created_at")))


def jobs_are_stuck() -> bool:
    """A lost job has not been brought back, or jobs wait and nothing moves on a worker that could take them.

    Short jobs that keep flowing say nothing of the long ones, and a hung job still has its heartbeat.
    """
    long_ago = _heartbeats_ago(2 * MISSED_HEARTBEATS)
    if Job.objects.filter(state=Job.State.RUNNING, heartbeat_at__lt=long_ago).exists():
        return True
    neglected = Job.objects.waiting().filter(created_at__lt=long_ago)
    moving = Job.objects.filter(heartbeat_at__gte=long_ago, moved_at__gte=timezone.now() - HUNG_AFTER)
    return any(neglected.filter(**kind).exists() and not moving.filter(**kind).exists() for kind in _QUEUES)


def sweep_for_ever() -> None:
    logger.info("the sweeper is running")
    while True:
        with _outliving_the_database():
            jobs_sweep()
        time.sleep(settings.JOB_HEARTBEAT_SECONDS)


def work_while(needed: Callable[[], bool], *, bulk: bool) -> None:
    """Take jobs straight from the database, and sweep between them."""
    next_sweep = time.monotonic()
    while needed():
        with _outliving_the_database():
            if time.monotonic() >= next_sweep:
                next_sweep = time.monotonic() + settings.JOB_HEARTBEAT_SECONDS
                jobs_sweep()
            if not job_run_next(bulk=bulk):
                time.sleep(IDLE_SECONDS)


@contextmanager
def _outliving_the_database() -> Iterator[None]:
    try:
        yield
    except Error as fault:
        logger.warning("the database failed: %s", fault)
        connection.close()
        time.sleep(settings.JOB_HEARTBEAT_SECONDS)
