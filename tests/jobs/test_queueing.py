"""What the product's own requests put in the queue."""

from importlib import import_module

import pytest
from django.apps import apps

from inventory.accounts.models import User
from inventory.jobs import costs
from inventory.jobs.models import Job
from inventory.jobs.running import job_run
from inventory.organisations.services.members import member_remove
from inventory.sources.services.inventories import inventory_import
from inventory.sources.services.results import inventory_dossier, stale_chunks
from inventory.submissions.models import Submission
from inventory.submissions.services import submitting
from reports.inputs import ExportRequest
from reports.kinds import KINDS
from reports.services import export_render
from tests.cases import load_case
from tests.submissions.support import make_reviewer
from tests.support import Api, driveway, inventory_of, make_user

ASYNC = {"Prefer": "handling=lenient, Respond-Async; x=1"}


@pytest.fixture
def yard(engineer):
    """Its second site has 20 groups."""
    large = driveway(6002)
    large["inputs"]["groups"] = [{**large["inputs"]["groups"][0], "name": str(at)} for at in range(20)]
    return inventory_import(engineer, inventory_of(driveway(), large))


def export(api, inventory, **body):
    return Job.objects.get(pk=api.post("api-inventory-exports", inventory.pk, body=body)["job"])


def submit(api, inventory, **options):
    body = {"regulator": make_reviewer("regulator").organisation_id}
    return api.post("api-inventory-submissions", inventory.pk, body=body, **options)


def test_an_export_is_long_by_its_kind_and_its_chosen_groups(api, yard):
    assert export(api, yard, kind="report-pdf").bulk
    assert export(api, yard, kind="report-pdf", sites=[6002]).bulk
    assert not export(api, yard, kind="report-pdf", sites=[6001]).bulk
    assert not export(api, yard, kind="2tp-pdf").bulk
    assert set(costs._DOCUMENTS) <= set(KINDS)


def test_an_export_on_its_way_is_not_started_again(api, yard):
    first = export(api, yard, kind="json")
    assert export(Api(make_user("colleague")), yard, kind="json") == first
    assert export(api, yard, kind="2tp-json") != first
    api.delete("api-site", yard.live_sites().last().pk)
    after_edit = export(api, yard, kind="json")
    assert after_edit != first
    api.post("api-job-cancel", after_edit.pk)
    assert export(api, yard, kind="json") not in (first, after_edit)


def test_an_export_does_not_join_that_of_a_removed_member(api, engineer, yard):
    owner = make_user("owner", "owner")
    doomed = export(api, yard, kind="json")
    member_remove(owner, engineer)
    assert export(Api(owner), yard, kind="json") != doomed


def test_a_pdf_reports_progress_between_its_parts(engineer):
    """Building form 2-ТП reports none, so any report comes from the writer."""
    dossier, shares = inventory_dossier(inventory_import(engineer, inventory_of(driveway()))), []
    export_render(dossier, ExportRequest(kind="2tp-pdf"), shares.append)
    assert set(shares) == {0}


def test_streets_are_recomputed_in_small_chunks_but_in_the_request_as_released(api, engineer):
    file = load_case("street")
    month = next(site for site in file["sites"] if site["inputs"].get("month"))
    town = inventory_import(engineer, file | {"sites": [month | {"number": at} for at in range(1, 22)]})
    saved = api.get("api-inventory", town.pk)
    climate = saved["header"]["climate"] | {"leaded_petrol": False}
    town.set_inputs(saved["header"] | {"climate": climate}, town.edition)
    town.save()
    # A section of two flows costs 108 groups, and the nineteenth takes a chunk past 2,000.
    assert list(map(len, stale_chunks(town))) == [19, 2]
    assert len(api.get("api-inventory-results", town.pk, status=200)["sites"]) == 21


@pytest.mark.parametrize(
    ("a_request", "headers", "status"), [(0.01, ASYNC, 202), (0.01, {}, 201), (1, ASYNC, 201)]
)
def test_a_slow_submission_is_a_job_for_those_who_prefer_one(
    api, yard, monkeypatch, a_request, headers, status
):
    monkeypatch.setattr(submitting, "REQUEST_SECONDS", a_request)
    answer = submit(api, yard, headers=headers, status=status)
    if status == 202:
        job_run(answer["job"])
        answer = api.get("api-job", answer["job"])["result"]
    assert answer["id"] == Submission.objects.get().pk
    report = Job.objects.get(kind=submitting.KEEP_REPORT)
    assert (report.bulk, report.background) == (True, True)


@pytest.mark.parametrize("is_of_release", [False, True])
def test_a_removed_member_no_longer_sees_a_job_that_names_the_client(api, engineer, yard, is_of_release):
    submit(api, yard)
    [job] = api.get("api-jobs")["results"]
    assert "Проба" in job["title"]
    member_remove(make_user("owner", "owner"), engineer)
    for organisation in (None, make_user("rival", organisation="Конкурент").organisation):
        User.objects.filter(pk=engineer.pk).update(organisation=organisation)
        if is_of_release:
            import_module("inventory.jobs.migrations.0003_parties").fill(apps, None)
        assert Api(engineer).get("api-jobs")["results"] == []
        Api(engineer).get("api-job", job["id"], status=404)
