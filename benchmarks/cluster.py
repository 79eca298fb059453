"""PostgreSQL, Redis and Celery: a recompute by one worker and by two, then many users during one."""

import logging
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, nullcontext
from typing import Any

from benchmarks.consultancy import Editor, add_inventories, signed_in
from benchmarks.plan import Plan, Row, p95_ms
from benchmarks.sandbox.client import Client
from benchmarks.sandbox.installation import Installation
from benchmarks.sandbox.processes import Process
from benchmarks.sandbox.servers import Redis, new_database, postgres

_EDIT_EVERY_SECONDS = 2

logger = logging.getLogger(__name__)


@contextmanager
def cluster_installation(plan: Plan) -> Iterator[tuple[Installation, Process]]:
    """With its web process, and no worker yet."""
    with (
        nullcontext(plan.postgres_url) if plan.postgres_url else postgres(durable=True) as server,
        new_database(server) as database,
        Redis() as redis,
        Installation(DATABASE_URL=database, REDIS_URL=redis.url) as box,
    ):
        web = box.serve()
        box.sweeper()
        yield box, web


def recompute_seconds(client: Client, inventory: int) -> float:
    """Other working days make every site stale."""
    route = f"inventories/{inventory}/"
    saved = client.api("GET", route)
    header = saved["header"] | {"working_days": 10 + saved["version"] % 10}
    client.api("PUT", route, {"version": saved["version"], "header": header})
    started = time.perf_counter()
    job = client.api("POST", route + "recompute/").get("job")
    if job and (fault := client.finished(job)["error"]):
        raise RuntimeError(fault)
    return time.perf_counter() - started


def measure(plan: Plan) -> Iterator[Row]:
    with cluster_installation(plan) as (box, _):
        manager, *users = signed_in(box, 1 + plan.users)
        large, *small = box.call(add_inventories, plan.sites, *[10] * (plan.users // 2))
        seconds = []
        for _ in ("one worker", "two"):
            box.celery_worker()
            seconds.append(recompute_seconds(manager, large["inventories"]))
        work = f"recompute of {plan.sites:,} sites"
        yield Row(f"{work}: one worker", seconds[0], "s")
        yield Row(f"{work}: two workers are faster", seconds[0] / seconds[1], "times", at_least=1.5)
        yield from _crowd(plan, manager, _editors(users, large, small), large["inventories"])


def _editors(users: list[Client], large: dict[str, Any], small: list[dict[str, Any]]) -> list[Editor]:
    """Half edit inventories of their own, and half the very one that is being recomputed."""
    sites = [*(made["car_parks"][0] for made in small), *large["car_parks"]]
    return [Editor(user, site) for user, site in zip(users, sites[: len(users)], strict=True)]


def _crowd(plan: Plan, manager: Client, editors: list[Editor], inventory: int) -> Iterator[Row]:
    ended, now = threading.Event(), time.monotonic()
    starts = [now + _EDIT_EVERY_SECONDS * place / len(editors) for place in range(len(editors))]
    with ThreadPoolExecutor(1 + len(editors)) as threads:
        bulk = threads.submit(_keep_recomputing, manager, inventory, ended)
        try:
            errors = sum(threads.map(_keep_editing, editors, starts, [plan.edits_per_user] * len(editors)))
        finally:
            ended.set()
        bulk.result()
    work = f"{len(editors)} users, an edit every {_EDIT_EVERY_SECONDS} s, during a recompute"
    yield Row(f"{work}: errors", errors, "", at_most=0)
    yield Row(f"{work}: lost edits", sum(editor.has_lost_an_edit() for editor in editors), "", at_most=0)
    yield Row(f"{work}: p95", p95_ms([s for editor in editors for s in editor.seconds]), "ms", at_most=500)


def _keep_recomputing(client: Client, inventory: int, ended: threading.Event) -> None:
    while not ended.is_set():
        recompute_seconds(client, inventory)


def _keep_editing(editor: Editor, start: float, edits: int) -> int:
    """The number of errors."""
    errors = 0
    for turn in range(edits):
        time.sleep(max(0, start + turn * _EDIT_EVERY_SECONDS - time.monotonic()))
        try:
            editor.edit()
        except (RuntimeError, OSError) as fault:
            logger.error("an edit failed: %s", fault)
            errors += 1
    return errors
