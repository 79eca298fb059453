"""Starting and cancelling jobs."""

import zlib
from collections.abc import Sequence
from typing import Any

from django.db import connection, transaction

from inventory.jobs.broker import jobs_send
from inventory.jobs.costs import REQUEST_SECONDS, SHORT_JOB_SECONDS
from inventory.jobs.models import Job

CANCELLED = "Отменено пользователем"


def job_start(
    user: Any,
    kind: str,
    title: str,
    payload: dict[str, Any],
    *,
    seconds: float = REQUEST_SECONDS,
    private: bool = False,
    **fields: Any,
) -> Job:
    """Queue a job that should take `seconds`: see `costs`.

    The user's colleagues see it too, unless it is `private`. `fields` are `key` and `background`.
    """
    job = Job.objects.create(
        kind=kind, payload=payload, **_sized(seconds) | _owned(user, title, private) | fields
    )
    transaction.on_commit(lambda: jobs_send([job]))
    return job


@transaction.atomic
def job_start_once(
    user: Any, kind: str, title: str, payload: dict[str, Any], *, key: str, seconds: float
) -> Job:
    """The organisation's unfinished job with this key and payload, or else a new one."""
    if connection.vendor == "postgresql":  # on SQLite the transaction is the lock
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [zlib.crc32(key.encode())])
    # A job runs with the rights of whoever started it.
    usable = Job.objects.visible_to(user).filter(user__organisation=user.organisation_id)
    same = (job for job in usable.unfinished().filter(kind=kind, key=key) if job.payload == payload)
    return next(same, None) or job_start(user, kind, title, payload, key=key, seconds=seconds)


@transaction.atomic
def job_start_in_parts(
    user: Any,
    kind: str,
    title: str,
    payloads: Sequence[dict[str, Any]],
    *,
    seconds: float = REQUEST_SECONDS,
    private: bool = False,
    key: str = "",
    **fields: Any,
) -> Job:
    """Queue a part of `seconds` for each payload, for the workers to share. `fields` may name another `party`."""
    owned = _owned(user, title, private) | fields
    state = Job.State.RUNNING if payloads else Job.State.DONE
    whole = Job.objects.create(
        kind=kind, key=key, has_parts=True, state=state, progress=0 if payloads else 1, **owned
    )
    parts = Job.objects.bulk_create(
        Job(kind=kind, payload=p, whole=whole, **_sized(seconds), **owned) for p in payloads
    )
    transaction.on_commit(lambda: jobs_send(parts))
    return whole


def _sized(seconds: float) -> dict[str, Any]:
    return {"seconds": seconds, "bulk": seconds > SHORT_JOB_SECONDS}


def _owned(user: Any, title: str, private: bool) -> dict[str, Any]:
    party = user.organisation_id
    return {"user": user, "title": title[:400], "party": party, "organisation_id": None if private else party}


@transaction.atomic
def job_cancel(job: Job) -> None:
    """A running handler stops at its next report of progress."""
    # The whole first: a part that ends takes the locks in this order too.
    for rows in (Job.objects.filter(pk=job.pk), Job.objects.filter(whole=job)):
        rows.unfinished().update(state=Job.State.FAILED, error=CANCELLED)
