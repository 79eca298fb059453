"""Whose turn it is. The rules read a list of the unfinished jobs, and change nothing."""

from collections.abc import Callable, Sequence
from datetime import datetime

from inventory.jobs.models import Job

# A long job gives way to another long one that is this many times shorter.
MUCH_SHORTER = 2
# A long job may be put off for this long, and then for as long as it has itself worked.
PATIENCE_SECONDS = 30

LastServed = Callable[[int | None], datetime]


def next_jobs(unfinished: Sequence[Job], last_served: LastServed, *, bulk: bool) -> list[Job]:
    """What a free worker may take, in order. Without `bulk` it takes no long job."""
    busy = _with_long_jobs(unfinished)
    allowed = [job for job in _waiting(unfinished) if not job.bulk or (bulk and job.party not in busy)]
    return _in_order(allowed, last_served)


def jobs_before(running: Job, unfinished: Sequence[Job], last_served: LastServed) -> list[Job]:
    """What a long job lets its worker do first, in order. Paused, it does not count against its party."""
    busy = _with_long_jobs(unfinished) - {running.party}

    def is_before(job: Job) -> bool:
        if not job.bulk:
            return True
        is_shorter = running.background or job.seconds * MUCH_SHORTER < running.seconds
        return is_shorter and not job.background and job.party not in busy

    return _in_order(list(filter(is_before, _waiting(unfinished))), last_served)


def may_give_way(running: Job, worked: float, put_off: float) -> bool:
    return running.bulk and (running.background or put_off < PATIENCE_SECONDS + worked)


def _waiting(unfinished: Sequence[Job]) -> list[Job]:
    return [job for job in unfinished if job.state == Job.State.QUEUED]


def _with_long_jobs(unfinished: Sequence[Job]) -> set[int | None]:
    return {job.party for job in unfinished if job.bulk and job.state == Job.State.RUNNING}


def _in_order(jobs: Sequence[Job], last_served: LastServed) -> list[Job]:
    """Short whole jobs come first. Then and among them, the party that was served longest ago.

    Only a party's first long job is listed, so two workers that choose at once cannot take one each.
    """
    parties = {job.party for job in jobs}
    turn = (
        {party: at for at, party in enumerate(sorted(parties, key=last_served))} if len(parties) > 1 else {}
    )
    is_awaited = any(job.bulk and not job.background for job in jobs)
    first_long: dict[int | None, Job] = {}
    for job in sorted(jobs, key=lambda job: job.created_at):
        if job.bulk and not (job.background and is_awaited):
            first_long.setdefault(job.party, job)
    return sorted(
        [*first_long.values(), *(job for job in jobs if not job.bulk)],
        key=lambda job: (
            job.bulk or bool(job.whole_id),
            turn.get(job.party, 0),
            not job.bulk,
            job.created_at,
        ),
    )
