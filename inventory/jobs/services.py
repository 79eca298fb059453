"""Starting and cancelling jobs."""

from collections.abc import Sequence
from typing import Any

from django.db import transaction

from inventory.jobs.broker import jobs_send
from inventory.jobs.models import Job

CANCELLED = "Отменено пользователем"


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


@transaction.atomic
def job_cancel(job: Job) -> None:
    """A running handler stops at its next report of progress."""
    # The whole first: a part that ends takes the locks in this order too.
    for rows in (Job.objects.filter(pk=job.pk), Job.objects.filter(whole=job)):
        rows.unfinished().update(state=Job.State.FAILED, error=CANCELLED)
