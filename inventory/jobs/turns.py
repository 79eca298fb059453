"""Which job is next: quick ones before bulk work, and among those the organisations take turns."""

from datetime import UTC, datetime

from django.db.models import Max

from inventory.jobs.models import Job
from inventory.jobs.running import job_run

_CANDIDATES = 10  # other workers may claim the first ones
_NEVER = datetime.min.replace(tzinfo=UTC)


def job_run_next(*, bulk: bool = True) -> bool:
    """Run one waiting job. False if there is none."""
    return _run_one(bulk=False) or (bulk and _run_one(bulk=True))


def job_run_in_turn(job_id: str) -> None:
    """The broker keeps messages in order of arrival, so the jobs whose turn comes earlier are run first."""
    waiting = Job.objects.waiting().filter(pk=job_id)
    while job := waiting.only("bulk").first():
        if not job_run_next(bulk=job.bulk):
            job_run(job_id)


def _run_one(*, bulk: bool) -> bool:
    waiting = Job.objects.waiting().filter(bulk=bulk)
    organisations = list(waiting.order_by().values_list("organisation_id", flat=True).distinct())
    if len(organisations) > 1:
        organisations.sort(key=_last_served)
    for organisation in organisations:
        own = waiting.filter(organisation_id=organisation).order_by("created_at")
        if any(map(job_run, list(own.values_list("pk", flat=True)[:_CANDIDATES]))):
            return True
    return False


def _last_served(organisation: int | None) -> datetime:
    """Private jobs have no organisation, and share one turn."""
    own = Job.objects.filter(organisation_id=organisation)
    return own.aggregate(at=Max("heartbeat_at"))["at"] or _NEVER
