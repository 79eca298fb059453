"""Edits, imports and recomputes that meet each other, or a dying process."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest

from benchmarks.sandbox.processes import wait_for
from inventory.jobs.services import CANCELLED
from tests.support import driveway, inventory_of

SITES = 1_400  # seven chunks
# See inventory_of: 7320 g at 20 days a month and 10 trucks a day.
CO_T_AT_10_DAYS = 0.00366


def imported(probed, sites):
    file = inventory_of(*(driveway(number) for number in range(1, sites + 1)))
    return probed.engineer.api("POST", "inventories/import/", file)


def edit(user, site, per_day):
    body = {"version": site["version"], "site": driveway(site["site"]["number"], per_day)}
    return user.request("PUT", f"/api/v1/sites/{site['id']}/", body)


def per_day(entry):
    return entry["inputs"]["groups"][0]["per_day"]


def test_of_two_users_editing_one_site_one_wins_and_the_other_sees_both_versions(either):
    [site] = either.engineer.api("GET", f"inventories/{imported(either, 1)['id']}/sites/")["results"]
    together = Barrier(2)

    def race(user, trucks):
        together.wait()
        return edit(user, site, trucks)

    for turn in range(1, 9):
        with ThreadPoolExecutor(2) as threads:
            answers = threads.map(race, [either.engineer, either.colleague], [100 + turn, 200 + turn])
        won, lost = sorted(answers, key=lambda answer: answer.status)
        assert (won.status, lost.status) == (200, 409)
        site = either.engineer.api("GET", f"sites/{site['id']}/")
        assert (site["version"], site["site"]) == (turn + 1, won.json()["site"])
        assert lost.json()["saved"] == site["site"]
        assert {per_day(site["site"]), per_day(lost.json()["yours"])} == {100 + turn, 200 + turn}


def recompute(cluster, inventory):
    """Halve the working days, which makes every site stale."""
    route = f"inventories/{inventory['id']}/"
    cluster.engineer.api("PUT", route, {"version": 1, "header": inventory["header"] | {"working_days": 10}})
    return cluster.engineer.api("POST", route + "recompute/")["job"]


def stored_co(cluster, inventory):
    statement = "SELECT (tonnes ->> '0337')::float FROM sources_site WHERE inventory_id = %s ORDER BY id"
    return [tonnes for (tonnes,) in cluster.sql(statement, inventory["id"])]


@pytest.mark.services
def test_edit_between_the_reading_and_the_writing_of_a_recompute_stays(cluster):
    inventory = imported(cluster, SITES)
    site = cluster.engineer.api("GET", f"inventories/{inventory['id']}/sites/")["results"][0]
    gate, job = cluster.occupy_workers(), recompute(cluster, inventory)
    with (
        ThreadPoolExecutor(1) as thread,
        cluster.locking("SELECT 1 FROM sources_site WHERE id = %s FOR UPDATE", site["id"]),
    ):
        edited = thread.submit(edit, cluster.colleague, site, 30)
        cluster.wait_until_blocked(1)
        cluster.open(gate)
        cluster.wait_until_blocked(2)  # a worker has calculated the old entry, and queues behind the edit
    assert edited.result().status == 200
    assert cluster.engineer.finished(job)["state"] == "done"
    assert stored_co(cluster, inventory) == pytest.approx(
        [3 * CO_T_AT_10_DAYS] + [CO_T_AT_10_DAYS] * (SITES - 1)
    )


@pytest.mark.services
def test_recompute_is_shared_shows_progress_and_can_be_cancelled(cluster):
    inventory = imported(cluster, SITES)
    gate, job = cluster.occupy_workers(), recompute(cluster, inventory)
    later_sites = "SELECT 1 FROM sources_site WHERE inventory_id = %s AND number > 600 FOR UPDATE"
    with cluster.locking(later_sites, inventory["id"]):
        cluster.open(gate)
        started = "SELECT state FROM jobs_job WHERE whole_id = %s AND state <> 'queued'"
        # A third chunk starts only when one has ended, and it cannot end itself.
        wait_for(lambda: len(cluster.sql(started, job)) >= 3, "a third chunk")
        cluster.wait_until_blocked(2)
        assert 0 < cluster.engineer.api("GET", f"jobs/{job}/")["progress"] < 1
        assert cluster.engineer.api("POST", f"jobs/{job}/cancel/")["error"] == CANCELLED
    cluster.occupy_workers()  # so both have left their chunks
    cluster.open_gates()
    assert cluster.engineer.api("GET", f"jobs/{job}/")["state"] == "failed"
    assert stored_co(cluster, inventory)[-1] == pytest.approx(2 * CO_T_AT_10_DAYS)
    again = cluster.engineer.api("GET", f"inventories/{inventory['id']}/results/")["job"]
    assert cluster.engineer.finished(again).items() >= {"state": "done", "progress": 1}.items()
    results = cluster.engineer.api("GET", f"inventories/{inventory['id']}/results/")
    assert results["totals"]["0337"]["gross_t"] == pytest.approx(SITES * CO_T_AT_10_DAYS)


@pytest.mark.services
def test_import_cut_short_by_a_killed_web_process_leaves_nothing(cluster):
    tables = ["enterprises_enterprise", "enterprises_facility", "sources_inventory", "sources_site"]
    counts = "SELECT " + ", ".join(f"(SELECT count(*) FROM {table})" for table in [*tables, "audit_auditrow"])
    [before] = cluster.sql(counts)
    file = inventory_of(driveway(), driveway(6002), enterprise={"name": "ООО «Обрыв»", "year": 2026})
    with ThreadPoolExecutor(1) as thread, cluster.locking("LOCK sources_site IN SHARE MODE"):
        sent = thread.submit(cluster.engineer.api, "POST", "inventories/import/", file)
        cluster.wait_until_blocked(1)  # all but the sites is written
        cluster.web.kill()
    assert isinstance(sent.exception(), ConnectionError)
    cluster.revive()
    assert cluster.sql(counts) == [before]
    cluster.engineer.api("POST", "inventories/import/", file)
    assert [now - was for now, was in zip(cluster.sql(counts)[0], before, strict=True)][:4] == [1, 1, 1, 2]
