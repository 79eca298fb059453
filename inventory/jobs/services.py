"""Starting, sending and cancelling jobs."""

import logging
from collections.abc import Sequence
from importlib import import_module
from typing import Any

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from inventory.jobs.models import Job

CANCELLED = "Отменено пользователем"
TASK_NAME = "vybros.run_job"

logger = logging.getLogger(__name__)


def job_start(
    user: Any, kind: str, title: str, payload: dict[str, Any], *, private: bool = False, **fields: Any
) -> Job:
    """Queue a job. The user's colleagues see it too, unless it is `private`. `fields` are `key` and `bulk`."""
    job = Job.objects.create(kind=kind, payload=payload, **_owned(user, title, private), **fields)
    transaction.on_commit(lambda: jobs_send([job]))
    return job


@transaction.atomic
def job_start_in_parts(
    user: Any,
    kind: str,
    title: str,
    payloads: Sequence[dict[str, Any]],
    *,
    private: bool = False,
    key: str = "",
) -> Job:
    """Queue bulk work as one part for each payload, for the workers to share."""
    owned = _owned(user, title, private)
    state = Job.State.RUNNING if payloads else Job.State.DONE
    whole = Job.objects.create(
        kind=kind, key=key, has_parts=True, state=state, progress=0 if payloads else 1, **owned
    )
    parts = Job.objects.bulk_create(
        Job(kind=kind, payload=p, whole=whole, bulk=True, **owned) for p in payloads
    )
    transaction.on_commit(lambda: jobs_send(parts))
    return whole


def _owned(user: Any, title: str, private: bool) -> dict[str, Any]:
    return {"user": user, "title": title[:400], "organisation_id": None if private else user.organisation_id}


def jobs_send(jobs: Sequence[Job]) -> None:
    """Tell the Celery workers. If the broker is down the rows stay queued, and the sweeper sends them."""
    if not settings.REDIS_URL or not jobs:
        return
    app, sent = import_module("config.celery").app, []
    try:
        with app.connection_for_write(transport_options={"max_retries": 0, "socket_timeout": 2}) as broker:
            for job in jobs:
                queue = settings.JOB_QUEUES[job.bulk]
                app.send_task(TASK_NAME, [str(job.pk)], queue=queue, connection=broker, retry=False)
                sent.append(job.pk)
    except Exception as fault:  # kombu and redis raise several unrelated kinds
        logger.warning(
            "the broker is unreachable, %d jobs wait for the sweeper: %s", len(jobs) - len(sent), fault
        )
    Job.objects.filter(pk__in=sent).update(sent_at=timezone.now())


@transaction.atomic
def job_cancel(job: Job) -> None:
    """A running handler stops at its next report of progress."""
    # The whole first: a part that ends takes the locks in this order too.
    for rows in (Job.objects.filter(pk=job.pk), Job.objects.filter(whole=job)):
        rows.unfinished().update(state=Job.State.FAILED, error=CANCELLED)
