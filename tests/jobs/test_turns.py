"""Whose turn it is, and when a long job gives way. No test here waits for a clock."""

from datetime import UTC, datetime, timedelta
from uuid import uuid4

import pytest
from django.db import transaction

from inventory.jobs import running
from inventory.jobs.costs import CALCULATING, SHORT_JOB_SECONDS, Size, document_work, part_cost
from inventory.jobs.models import Job
from inventory.jobs.registry import handlers
from inventory.jobs.services import job_start
from inventory.jobs.turns import jobs_before, may_give_way, next_jobs
from tests.support import make_user, run_jobs

START = datetime(2026, 1, 1, tzinfo=UTC)


def queue(text):
    """`A1:60*` is a running job of party A that takes 60 s. `~` marks the background, and `/` a part."""
    jobs = []
    for place, word in enumerate(text.split()):
        title, seconds = word.strip("*~/").split(":")
        jobs.append(
            Job(
                title=title,
                party=ord(title[0]),
                seconds=float(seconds),
                bulk=float(seconds) > SHORT_JOB_SECONDS,
                state="running" if "*" in word else "queued",
                background="~" in word,
                whole_id=uuid4() if "/" in word else None,
                created_at=START + timedelta(seconds=place),
            )
        )
    return jobs


def served(party):
    """A was served last, and C longest ago."""
    return START - timedelta(seconds=party)


def titles(jobs):
    return " ".join(job.title for job in jobs)


@pytest.mark.parametrize(
    ("jobs", "any_worker", "quick_worker"),
    [
        ("A1:60* A2:60 B1:60", "B1", ""),
        ("A1:60 A2:60 B1:60 B2:60", "B1 A1", ""),
        ("A1:60* A2:1", "A2", "A2"),
        ("A1:1/ A2:1/ B1:1/ A3:2", "A3 B1 A1 A2", "A3 B1 A1 A2"),
        ("A1:1/ A2:60", "A2 A1", "A1"),
        ("C1:600~ A1:60", "A1", ""),
        ("C1:600~ A1:60* A2:60", "C1", ""),
    ],
    ids=[
        "one long job of a party at a time",
        "and only its first is offered",
        "short jobs have no such limit",
        "parts go by turns, after short jobs",
        "parts do not starve a long job",
        "the background waits",
        "but not for a job that cannot start",
    ],
)
def test_what_a_free_worker_takes(jobs, any_worker, quick_worker):
    assert titles(next_jobs(queue(jobs), served, bulk=True)) == any_worker
    assert titles(next_jobs(queue(jobs), served, bulk=False)) == quick_worker


@pytest.mark.parametrize(
    ("jobs", "before"),
    [
        ("A1:60* B1:1/ A2:3", "A2 B1"),
        ("A1:60* B1:30 C1:29", "C1"),
        ("A1:60* A2:60 A3:10", "A3"),
        ("A1:60* B1:60* B2:10", ""),
        ("A1:60*~ B1:600", "B1"),
        ("A1:600*~ B1:10~", ""),
    ],
    ids=[
        "short jobs and parts",
        "a long one under half its length",
        "its party's own too",
        "none of a party that has a worker",
        "the background to anything",
        "but not to more of it",
    ],
)
def test_what_a_long_job_gives_way_to(jobs, before):
    jobs = queue(jobs)
    assert titles(jobs_before(jobs[0], jobs, served)) == before


def test_a_long_job_is_not_put_off_for_ever_and_a_short_one_not_at_all():
    long, background, short = queue("A1:60* B1:60*~ C1:3*")
    assert [may_give_way(long, 10, put_off) for put_off in (39, 40)] == [True, False]
    assert may_give_way(background, 0, 3600)
    assert not may_give_way(short, 10, 0)


def test_a_worker_pauses_a_long_job_outside_its_transactions(transactional_db, engineer, monkeypatch):
    rival, steps = make_user("rival", organisation="Конкурент"), []

    def work(job, progress):
        steps.append(f"{job.title} starts")
        if job.title == "book":
            for title, seconds in (("other book", 600), ("report", 20), ("form", 1)):
                job_start(rival, "test", title, {}, seconds=seconds)
            with transaction.atomic():
                progress(0.1)
            steps.append("book has committed")
        progress(0.5)
        if job.title == "book":
            steps.append("book ends")

    monkeypatch.setitem(handlers(), "test", work)
    monkeypatch.setattr(running, "_PROGRESS_EVERY_SECONDS", 0)
    job_start(engineer, "test", "book", {}, seconds=600)
    run_jobs()
    assert steps == [
        *("book starts", "book has committed", "form starts", "report starts", "book ends"),
        "other book starts",
    ]
    assert set(Job.objects.values_list("state", "attempts")) == {("done", 1)}


def test_cost_goes_by_scheme_and_kind():
    def is_long(work, scheme, sites, groups):
        return work.seconds([Size(scheme, sites, groups)]) > SHORT_JOB_SECONDS

    assert [part_cost(scheme, 2) for scheme in ("parking", "street", "not yet written")] == [10, 108, 10]
    assert [is_long(CALCULATING, scheme, 100, 1000) for scheme in ("parking", "street")] == [False, True]
    kinds = ("report-pdf", "report-xlsx", "not yet written", "2tp-pdf", "json")
    assert [is_long(document_work(kind), "parking", 1, 1000) for kind in kinds] == [True] * 3 + [False] * 2
