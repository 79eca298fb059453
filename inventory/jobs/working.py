"""A worker's choice of a job, by the rules of `turns`."""

import time
from collections.abc import Sequence
from datetime import UTC, datetime

from django.db import connection
from django.db.models import Max

from inventory.jobs.broker import jobs_send
from inventory.jobs.models import Job
from inventory.jobs.running import job_run
from inventory.jobs.turns import jobs_before, may_give_way, next_jobs

_NEVER = datetime.min.replace(tzinfo=UTC)


def job_run_next(*, bulk: bool = True) -> bool:
    """Run one waiting job. False if there is none that may start."""
    return _run_first(next_jobs(_unfinished(), _last_served, bulk=bulk))


def job_run_in_turn(job_id: str) -> None:
    """The broker keeps messages in order of arrival, so the jobs whose turn comes earlier are run first.

    A long job that must wait for its party's other one is sent again when that ends.
    """
    waiting = Job.objects.waiting().filter(pk=job_id)
    while (job := waiting.only("bulk").first()) and job_run_next(bulk=job.bulk):
        pass


def _run_first(jobs: Sequence[Job]) -> bool:
    """Other workers may have claimed some."""
    for job in jobs:
        if job_run(job.pk, _GivingWay(job)):
            if job.bulk:
                jobs_send(list(Job.objects.waiting().filter(bulk=True, party=job.party).only("bulk"))[-1:])
            return True
    return False


class _GivingWay:
    """Called between the steps of a job. A long one pauses there while its worker does shorter ones."""

    def __init__(self, job: Job) -> None:
        self._job, self._started, self._put_off = job, time.monotonic(), 0.0

    def __call__(self) -> None:
        while not connection.in_atomic_block:  # or the other job would be a part of this one's transaction
            paused = time.monotonic()
            if not may_give_way(self._job, paused - self._started - self._put_off, self._put_off):
                return
            if not _run_first(jobs_before(self._job, _unfinished(), _last_served)):
                return
            self._put_off += time.monotonic() - paused


def _unfinished() -> list[Job]:
    """One query, so that no job is seen as neither waiting nor running."""
    jobs = Job.objects.unfinished().filter(has_parts=False)
    return list(jobs.only("state", "party", "whole", "bulk", "background", "seconds", "created_at"))


def _last_served(party: int | None) -> datetime:
    return Job.objects.filter(party=party).aggregate(at=Max("heartbeat_at"))["at"] or _NEVER
