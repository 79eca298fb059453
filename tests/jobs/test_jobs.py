"""The rules of the job engine, in one process. tests/operations has it on real ones."""

from datetime import timedelta

import pytest
from django.utils import timezone

from inventory.jobs.models import Job, JobFile
from inventory.jobs.registry import Output, handlers, handles
from inventory.jobs.running import job_run
from inventory.jobs.services import job_start, job_start_in_parts
from inventory.jobs.sweeping import jobs_sweep
from inventory.jobs.working import job_run_in_turn
from methods.core.findings import InputError
from tests.support import make_user, run_jobs


@pytest.fixture
def handle(monkeypatch):
    return lambda handler: monkeypatch.setitem(handlers(), "test", handler)


@pytest.fixture
def ran(handle):
    titles = []
    handle(lambda job, progress: titles.append(job.title))
    return titles


def ago(**span):
    return timezone.now() - timedelta(**span)


def test_a_kind_cannot_have_two_handlers(handle):
    handle(ago)
    with pytest.raises(ValueError, match=r"test is taken by a handler in tests\.jobs\.test_jobs"):
        handles("test")(print)
    assert handlers()["test"] is ago


def test_quick_jobs_come_first_and_organisations_take_turns(engineer, ran):
    rival = make_user("rival", organisation="Конкурент")
    job_start_in_parts(engineer, "test", "A", [{}] * 3)
    job_start_in_parts(rival, "test", "B", [{}] * 2)
    job_start(engineer, "test", "a", {})
    run_jobs()
    assert "".join(ran) == "aBABAA"


def test_message_runs_earlier_turns_first_and_stops_at_its_own_job(engineer, ran):
    own, _ = (job_start(engineer, "test", title, {}, seconds=60) for title in "AA")
    job_start(engineer, "test", "a", {})
    for _ in ("first delivery", "second delivery"):
        job_run_in_turn(str(own.pk))
        assert ran == ["a", "A"]


def test_refusal_of_a_part_fails_the_whole_at_once_with_its_message(engineer, handle):
    def refuse(job, progress):
        raise InputError("Нет коэффициента\x00")

    handle(refuse)
    whole = job_start_in_parts(engineer, "test", "A", [{}] * 3)
    run_jobs()
    assert set(Job.objects.values_list("state", "error")) == {("failed", "Нет коэффициента ")}
    assert sorted(whole.parts.values_list("attempts", flat=True)) == [0, 0, 1]


def test_worker_that_was_given_up_cannot_replace_the_document_of_its_successor(engineer, handle):
    def stall(job, progress):
        if job.attempts == 1:
            Job.objects.update(heartbeat_at=ago(hours=1))
            jobs_sweep()
            job_run(job.pk)
        return Output("a.txt", "text/plain", str(job.attempts).encode())

    handle(stall)
    job_run(job_start(engineer, "test", "A", {}).pk)
    assert bytes(JobFile.objects.get().content) == b"2"


def test_sweep_keeps_a_beating_job_and_forgets_an_old_one(engineer):
    beating, old = job_start(engineer, "test", "A", {}), job_start_in_parts(engineer, "test", "B", [{}])
    Job.objects.filter(pk=beating.pk).update(
        state="running", created_at=ago(days=13), heartbeat_at=ago(seconds=1)
    )
    Job.objects.filter(pk=old.pk).update(created_at=ago(days=15))
    jobs_sweep()
    assert list(Job.objects.values_list("title", "state")) == [("A", "running")]


@pytest.mark.parametrize(
    ("rows", "jobs"),
    [
        ([("queued", 1, None)], "ok"),
        ([("queued", 3600, None)], "stuck"),
        ([("queued", 3600, None), ("running", 3600, 1)], "ok"),
        ([("running", 3600, 3600), ("running", 1, 1)], "stuck"),
        ([("done", 3600, 3600)], "ok"),
        ([("queued", 3600, None, "long"), ("done", 1, 1)], "stuck"),
        ([("queued", 3600, None, "long"), ("running", 3600, 1, "long")], "ok"),
        ([("queued", 3600, None), ("running", 3600, 1, "hung")], "stuck"),
        ([("running", 3600, 1, "hung")], "ok"),
    ],
    ids=[
        "just queued",
        "no worker",
        "busy worker",
        "no sweeper",
        "idle",
        "only short jobs move",
        "busy with a long one",
        "hung worker",
        "hung with nobody behind",
    ],
)
def test_health_tells_stuck_jobs_from_a_backlog(db, client, rows, jobs):
    for state, age, beat, *marks in rows:
        beat_at = beat and ago(seconds=beat)
        job = Job.objects.create(
            state=state,
            heartbeat_at=beat_at,
            moved_at=ago(hours=1) if "hung" in marks else beat_at,
            bulk="long" in marks,
        )
        Job.objects.filter(pk=job.pk).update(created_at=ago(seconds=age))
    status = "ok" if jobs == "ok" else "degraded"
    assert client.get("/health/").json() == {
        "status": status,
        "database": "ok",
        "broker": "unused",
        "jobs": jobs,
        "disk": "ok",
    }
