"""Redis, which carries the ids of jobs to the Celery workers. Nothing here fails when it is down."""

import logging
from collections.abc import Sequence
from importlib import import_module
from typing import cast
from uuid import UUID

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from inventory.jobs.models import Job

TASK_NAME = "vybros.run_job"
_TIMEOUTS = {"socket_timeout": 2, "socket_connect_timeout": 2}

logger = logging.getLogger(__name__)


def jobs_send(jobs: Sequence[Job]) -> None:
    """If the broker is down the rows stay queued, and the sweeper sends them."""
    if not settings.REDIS_URL or not jobs:
        return
    app, sent = import_module("config.celery").app, []
    try:
        with app.connection_for_write(transport_options={"max_retries": 0, **_TIMEOUTS}) as broker:
            for job in jobs:
                queue = settings.JOB_QUEUES[job.bulk]
                app.send_task(TASK_NAME, [str(job.pk)], queue=queue, connection=broker, retry=False)
                sent.append(job.pk)
    except Exception as fault:  # kombu and redis raise several unrelated kinds
        unsent = len(jobs) - len(sent)
        logger.warning("the broker is unreachable, %d jobs wait for the sweeper: %s", unsent, fault)
    _mark_sent(sent)


@transaction.atomic
def _mark_sent(ids: list[UUID]) -> None:
    """A locked row is being claimed or cancelled. Waiting for it, while holding others, could deadlock."""
    free = Job.objects.waiting().filter(pk__in=ids).select_for_update(skip_locked=True)
    Job.objects.filter(pk__in=list(free.values_list("pk", flat=True))).update(sent_at=timezone.now())


def queue_lengths() -> dict[str, int] | None:
    """None if the broker is unreachable."""
    from redis import Redis, RedisError  # slow to import, and most installations have no broker

    try:
        with Redis.from_url(settings.REDIS_URL, retry=None, **_TIMEOUTS) as redis:
            return {queue: cast(int, redis.llen(queue)) for queue in settings.JOB_QUEUES}
    except RedisError:
        return None
