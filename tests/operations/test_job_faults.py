"""Jobs on real processes, some of which die."""

import os
import signal

import pytest

from benchmarks.sandbox.processes import wait_for
from inventory.jobs.broker import queue_lengths
from inventory.jobs.running import CRASHED
from tests.reports.reading import pdf_text
from tests.support import driveway, inventory_of


def test_job_of_a_killed_process_is_run_again(either):
    gate = either.gate()
    job = either.start("gated", gate)
    [first] = either.runs(job, at_least=1)
    os.kill(first, signal.SIGKILL)
    either.open(gate)
    assert either.document(job) == b"attempt 2"
    assert len(either.runs(job)) == 2


@pytest.mark.parametrize("kind", ["raises", "dies"])
def test_job_that_always_crashes_fails_after_three_attempts(either, kind):
    job = either.start(kind)
    assert either.engineer.finished(job)["error"] == CRASHED
    assert either.document(either.start("gated", ".")) == b"attempt 1"
    assert len(either.runs(job)) == 3


def test_cancelled_job_frees_its_worker_and_leaves_no_document(either):
    gate = either.gate()
    jobs = [either.start("gated", gate) for _ in range(2)]
    for job in jobs:
        either.runs(job, at_least=1)
    assert either.engineer.api("POST", f"jobs/{jobs[0]}/cancel/")["state"] == "failed"
    assert either.document(either.start("gated", ".")) == b"attempt 1"
    assert either.engineer.request("GET", f"/api/v1/jobs/{jobs[0]}/download/").status == 409


def test_local_bulk_work_leaves_a_worker_for_a_report(embedded):
    gate = embedded.gate()
    bulk = [embedded.start("gated", gate, bulk=True) for _ in range(3)]
    embedded.runs(bulk[0], at_least=1)
    assert embedded.document(rival_export(embedded), embedded.rival).startswith(b'{"format"')
    assert [len(embedded.runs(job)) for job in bulk] == [1, 0, 0]


def rival_export(probed):
    file = inventory_of(driveway())
    inventory = probed.rival.api("POST", "inventories/import/", file)["id"]
    return probed.rival.api("POST", f"inventories/{inventory}/exports/", {"kind": "json"})["job"]


@pytest.mark.services
class TestCelery:
    def test_backlog_of_one_consultancy_leaves_a_worker_and_is_not_forgotten(self, cluster):
        gate = cluster.gate()
        backlog = [cluster.start("gated", gate, bulk=True) for _ in range(4)]
        cluster.runs(backlog[0], at_least=1)
        long = cluster.rival.api("POST", "probe/start/gated/", {"gate": ".", "bulk": True})["job"]
        assert cluster.document(long, cluster.rival) == b"attempt 1"
        assert [len(cluster.runs(job)) for job in backlog] == [1, 0, 0, 0]
        cluster.open(gate)
        assert [cluster.document(job) for job in backlog] == [b"attempt 1"] * 4

    def test_long_jobs_on_every_worker_give_way_to_a_short_one(self, cluster):
        body = {"gate": cluster.gate(), "bulk": True}
        users = (cluster.engineer, cluster.rival)
        long = [user.api("POST", "probe/start/gated/", body)["job"] for user in users]
        workers = [cluster.runs(job, at_least=1)[0] for job in long]
        short = cluster.start("gated", ".")
        assert cluster.document(short) == b"attempt 1"
        assert cluster.runs(short)[0] in workers
        assert cluster.sql("SELECT count(*) FROM jobs_job WHERE state = 'running'") == [(2,)]

    def test_job_of_a_killed_worker_goes_to_the_other(self, cluster):
        gate = cluster.gate()
        job = cluster.start("gated", gate)
        group = os.getpgid(cluster.runs(job, at_least=1)[0])
        [worker] = [worker for worker in cluster.workers if worker.child.pid == group]
        worker.kill()
        cluster.open(gate)
        assert cluster.document(job) == b"attempt 2"

    def test_pdf_writer_can_start_its_processes_inside_a_worker(self, cluster):
        assert "Глава 11" in pdf_text(cluster.document(cluster.start("long_pdf")))

    def test_job_delivered_twice_runs_once(self, cluster):
        gate = cluster.gate()
        job = cluster.start("gated", gate)
        cluster.runs(job, at_least=1)
        for _ in ("while it runs", "when it is done"):
            cluster.engineer.api("POST", f"probe/send/{job}/")
            cluster.document(cluster.start("gated", "."))  # sent later, so taken later
            cluster.open(gate)
            assert cluster.document(job) == b"attempt 1"
        assert len(cluster.runs(job)) == 1

    def test_backlog_is_not_sent_over_and_over(self, cluster, settings):
        settings.REDIS_URL = cluster.redis.url
        cluster.occupy_workers()
        job = cluster.start("gated", ".", bulk=True)
        cluster.sql("UPDATE jobs_job SET sent_at = '2020-01-01' WHERE id = %s RETURNING id", job)
        marker = cluster.start("gated", ".")
        cluster.sql("UPDATE jobs_job SET sent_at = NULL WHERE id = %s RETURNING id", marker)
        sent = "SELECT id FROM jobs_job WHERE id = %s AND sent_at > '2021-01-01'"
        wait_for(lambda: cluster.sql(sent, marker), "a sweep")
        assert queue_lengths()["bulk"] > 0
        assert not cluster.sql(sent, job)

    def test_jobs_outlive_redis_and_its_queue(self, cluster):
        gate = cluster.gate()
        running = [cluster.start("gated", gate) for _ in cluster.workers]
        for job in running:
            cluster.runs(job, at_least=1)
        queued = [cluster.start("gated", ".", bulk=bulk) for bulk in (False, True)]
        cluster.redis.kill()
        unsent = cluster.start("gated", ".")
        assert cluster.sql("SELECT state, sent_at FROM jobs_job WHERE id = %s", unsent) == [("queued", None)]
        assert cluster.health().items() >= {"status": "degraded", "broker": "down", "database": "ok"}.items()
        cluster.open(gate)
        assert [cluster.document(job) for job in running] == [b"attempt 1"] * 2
        cluster.redis.start()
        assert [cluster.document(job) for job in [*queued, unsent]] == [b"attempt 1"] * 3
        assert set(cluster.health().values()) == {"ok"}

    def test_everything_outlives_lost_connections_to_the_database(self, cluster):
        gate = cluster.gate()
        job = cluster.start("gated", gate)
        cluster.runs(job, at_least=1)
        others = "datname = current_database() AND pid <> pg_backend_pid()"
        assert cluster.sql(f"SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE {others}")
        cluster.runs(job, at_least=2)
        cluster.open(gate)
        assert cluster.document(job) == b"attempt 2"
        wait_for(lambda: "the database failed" in cluster.sweeper.output, "the sweeper's complaint")
        assert cluster.sweeper.child.poll() is None
