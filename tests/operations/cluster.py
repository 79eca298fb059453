"""Running installations, and what tests do to them. Locks and gates stop a process at a known point."""

import secrets
from contextlib import contextmanager

import psycopg

from benchmarks.sandbox.processes import wait_for
from tests.operations.probe import data
from tests.support import PASSWORD

PROBED = {"DJANGO_SETTINGS_MODULE": "tests.operations.probe.settings", "VYBROS_HEARTBEAT_SECONDS": "0.5"}


def is_alive(process):
    return process.child.poll() is None


class Probed:
    def __init__(self, installation):
        self.installation, self.web, self._gates = installation, installation.serve(), []
        installation.call(data.make_users)
        self.engineer, self.colleague, self.rival = (
            installation.client.with_token(name, PASSWORD) for name in ("engineer", "colleague", "rival")
        )

    def start(self, kind, gate=None, *, bulk=False):
        return self.engineer.api("POST", f"probe/start/{kind}/", {"gate": gate, "bulk": bulk})["job"]

    def gate(self):
        self._gates.append(f"{secrets.token_hex(4)}.gate")
        return self._gates[-1]

    def open(self, gate):
        (self.installation.folder / gate).touch()

    def open_gates(self):
        for gate in self._gates:
            self.open(gate)

    def runs(self, job, at_least=0):
        """The id of the process of each run of a job."""
        path = self.installation.folder / f"{job}.runs"

        def read():
            return [int(pid) for pid in path.read_text().split()] if path.exists() else []

        wait_for(lambda: len(read()) >= at_least, f"run {at_least} of job {job}")
        return read()

    def document(self, job, user=None):
        user = user or self.engineer
        assert user.finished(job)["error"] == ""
        return user.request("GET", f"/api/v1/jobs/{job}/download/").content

    def health(self):
        return self.installation.client.request("GET", "/health/").json()


class Cluster(Probed):
    def __init__(self, installation, redis):
        super().__init__(installation)
        self.redis, self.workers, self.sweeper = redis, [], installation.sweeper()
        self.database_url = installation.environment["DATABASE_URL"]

    def revive(self):
        if not is_alive(self.web):
            self.web = self.installation.serve()
        if self.health()["broker"] == "down":
            self.redis.start()
        self.workers = list(filter(is_alive, self.workers))
        while len(self.workers) < 2:
            self.workers.append(self.installation.celery_worker())
        self.wait_until_idle()

    def sql(self, statement, *values):
        with psycopg.connect(self.database_url) as database:
            return database.execute(statement, values).fetchall()

    def wait_until_idle(self):
        unfinished = "SELECT id FROM jobs_job WHERE state IN ('queued', 'running')"
        wait_for(lambda: not self.sql(unfinished), "the end of all jobs")

    def occupy_workers(self):
        """Returns the gate that frees them."""
        gate = self.gate()
        for job in [self.start("gated", gate) for _ in self.workers]:
            self.runs(job, at_least=1)
        return gate

    @contextmanager
    def locking(self, statement, *values):
        with psycopg.connect(self.database_url) as database:
            database.execute(statement, values)
            yield

    def wait_until_blocked(self, count):
        """Until exactly that many connections wait for a lock on inventories or sites."""
        blocked = (
            "SELECT pid FROM pg_stat_activity WHERE datname = current_database() "
            "AND wait_event_type = 'Lock' AND position('sources_' in query) > 0"
        )
        wait_for(lambda: len(self.sql(blocked)) == count, f"{count} blocked connections")
