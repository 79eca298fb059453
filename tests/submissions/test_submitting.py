import pytest
from django.urls import reverse

from inventory.coefficients.moving import open_inventories
from inventory.jobs.models import Job
from inventory.jobs.running import job_run
from inventory.sources.services.inventories import inventory_import, inventory_patch
from inventory.sources.services.sites import site_create
from inventory.submissions.models import Submission
from inventory.submissions.services import drafts, submitting
from tests.submissions.support import attach, edit, make_reviewer, move, road, send, yard
from tests.support import Api, driveway, inventory_of, make_user


def submit(api, inventory, regulator, **options):
    return api.post(
        "api-inventory-submissions", inventory.pk, body={"regulator": regulator.organisation_id}, **options
    )


def idle_road():
    return road(per_day=0, peak=0)


def test_both_sides_read_what_was_sent(api, inventory, regulator, reviewer):
    assert api.get("api-regulators") == [{"id": regulator.organisation_id, "name": "Надзор"}]
    pk = submit(api, inventory, regulator, status=201)["id"]
    for side in (api, reviewer):
        found = side.get("api-submission", pk)
        assert found["state"] == "submitted"
        assert found["file"] == api.get("api-inventory-file", inventory.pk)
        assert found["results"] == api.get("api-inventory-results", inventory.pk)
        assert found["results"]["totals"]["0337"]["gross_t"] == pytest.approx(0.00732)


def test_a_form_may_name_the_regulator(api, inventory, regulator):
    url = reverse("api-inventory-submissions", args=[inventory.pk])
    assert api.client.post(url, {"regulator": regulator.organisation_id}).status_code == 201


def test_only_a_regulator_can_be_addressed(api, inventory):
    rival = make_user("rival", organisation="Конкурент")
    for wrong in (rival.organisation_id, 0, 10**30, "Надзор", None, True):
        refusal = api.post("api-inventory-submissions", inventory.pk, body={"regulator": wrong}, status=400)
        assert "Надзорный орган" in refusal["detail"]
    assert not Submission.objects.exists()


def test_a_check_inventory_cannot_be_sent(regulator, reviewer):
    submit(
        reviewer,
        inventory_import(regulator, yard()),
        make_reviewer("other", organisation="Другой"),
        status=403,
    )


def test_an_empty_inventory_cannot_be_sent(api, engineer, regulator):
    assert (
        "ни одного участка"
        in submit(api, inventory_import(engineer, inventory_of()), regulator, status=400)["detail"]
    )


def test_errors_block_and_are_all_named(api, engineer, inventory, regulator):
    edit(engineer, inventory, road(per_day=-1))
    site_create(engineer, inventory, driveway(6002, per_day=-2), draft=True)
    assert [fault["site"] for fault in submit(api, inventory, regulator, status=400)["errors"]] == [
        6001,
        6002,
    ]
    assert "Сначала исправьте 2 ошибки" in api.page("inventory-sending", inventory.pk)
    key = api.get("api-inventory-findings", inventory.pk)["findings"][0]["key"]
    api.put("api-inventory-answer", inventory.pk, key, body={"text": "Так надо"}, status=400)


def test_an_answer_follows_its_warning_and_is_frozen(api, engineer, regulator, reviewer):
    inventory = inventory_import(engineer, yard(idle_road()))
    [warning] = api.get("api-inventory-findings", inventory.pk)["findings"]
    api.put("api-inventory-answer", inventory.pk, warning["key"], body={"text": "В ремонте"})
    moved = idle_road() | {"number": 6009}
    moved["inputs"]["groups"].insert(0, {**road()["inputs"]["groups"][0], "id": "new", "simultaneous": True})
    edit(engineer, inventory, moved)
    pk = submit(api, inventory, regulator)["id"]
    api.put("api-inventory-answer", inventory.pk, warning["key"], body={"text": "Передумал"})
    assert [(w["site"], w["answer"]) for w in reviewer.get("api-submission", pk)["warnings"]] == [
        (6009, "В ремонте")
    ]


def test_one_version_at_a_time_counted_for_each_regulator(api, inventory, regulator, sent):
    other = make_reviewer("other", organisation="Другой")
    assert submit(api, inventory, other, status=409)["submission"] == sent.pk
    move(regulator, sent, "returned")
    second = submit(api, inventory, regulator)
    assert (second["version"], second["assignee"]) == (2, regulator.pk)
    api.post("api-submission-state", second["id"], body={"state": "withdrawn"})
    elsewhere = submit(api, inventory, other)
    assert elsewhere["version"] == 1
    Api(other).get("api-submission-changes", elsewhere["id"], status=404)


def test_a_large_inventory_is_sent_by_a_job_that_is_safe_to_repeat(api, inventory, regulator, monkeypatch):
    monkeypatch.setattr(submitting, "GROUPS_IN_A_REQUEST", 1)
    job = submit(api, inventory, regulator, status=202)["job"]
    for _ in range(2):
        Job.objects.filter(pk=job).update(state="queued", result=None)
        job_run(job)
        assert api.get("api-job", job)["result"] == {"id": Submission.objects.get().pk}


def test_the_job_does_not_send_later_edits(api, engineer, inventory, regulator, monkeypatch):
    monkeypatch.setattr(submitting, "GROUPS_IN_A_REQUEST", 1)
    job = submit(api, inventory, regulator, status=202)["job"]
    edit(engineer, inventory, road(per_day=20))
    job_run(job)
    assert api.get("api-job", job)["error"] == submitting.CHANGED
    assert not Submission.objects.exists()


@pytest.mark.parametrize(
    "change",
    [
        lambda user, inventory: edit(user, inventory, road(name="МАЗ")),
        lambda user, inventory: inventory_patch(user, inventory, working_days=21),
        lambda user, inventory: site_create(user, inventory, driveway(6002)),
        lambda user, inventory: drafts.attachment_add(user, inventory, "план.txt", b"plan"),
    ],
)
def test_a_sign_off_lapses_when_the_inventory_changes(api, engineer, inventory, change):
    def holding():
        return [found["holds"] for found in api.get("api-inventory-sign-offs", inventory.pk)["sign_offs"]]

    seen = {"fingerprint": api.get("api-inventory-sign-offs", inventory.pk)["fingerprint"]}
    api.post("api-inventory-sign-offs", inventory.pk, body=seen)
    assert holding() == [True]
    change(engineer, inventory)
    assert holding() == [False]
    api.post("api-inventory-sign-offs", inventory.pk, body=seen, status=409)


@pytest.mark.parametrize(("limit", "status"), [(1000, 201), (1, 202)])
def test_only_what_was_seen_is_submitted(api, engineer, inventory, regulator, monkeypatch, limit, status):
    def seen():
        current = api.get("api-inventory-sign-offs", inventory.pk)["fingerprint"]
        return {"regulator": regulator.organisation_id, "fingerprint": current}

    monkeypatch.setattr(submitting, "GROUPS_IN_A_REQUEST", limit)
    stale = seen()
    edit(engineer, inventory, road(20))
    api.post("api-inventory-submissions", inventory.pk, body=stale, status=409)
    api.post("api-inventory-submissions", inventory.pk, body=seen(), status=status)


def test_attachments_are_frozen_and_only_downloaded(api, engineer, inventory, regulator, reviewer):
    page = b"<h1>plan</h1>"
    first = attach(api, inventory, "план.html", page).json()["id"]
    submission = send(engineer, inventory, regulator)
    api.delete("api-attachment", first)
    later = attach(api, inventory, "поздний.txt", b"late").json()["id"]
    assert [a["name"] for a in reviewer.get("api-submission", submission.pk)["attachments"]] == ["план.html"]
    frozen, draft = (
        reviewer.get("api-submission-attachment", submission.pk, 0),
        api.get("api-attachment", later),
    )
    assert (frozen.content, draft.content) == (page, b"late")
    for answer in (frozen, draft):
        assert answer["Content-Disposition"].startswith("attachment")
        assert answer["Content-Type"] == "application/octet-stream"
    reviewer.get("api-submission-attachment", submission.pk, 1, status=404)


def test_attachments_have_limits(api, inventory, monkeypatch):
    for name, limit in (("MAX_ATTACHMENT_MB", 1), ("MAX_ATTACHED_MB", 2), ("MAX_ATTACHMENTS", 3)):
        monkeypatch.setattr(drafts, name, limit)
    whole = 2**20
    answers = [
        attach(api, inventory, "скан.pdf", b"x" * size) for size in (0, whole + 1, whole, whole - 2, 3, 1, 1)
    ]
    assert [answer.json().get("detail") for answer in answers] == [
        "Файл пуст",
        "Файл больше предела для приложения в 1 МБ",
        None,
        None,
        "Приложения вместе не могут занимать больше 2 МБ",
        None,
        "К инвентаризации можно приложить не больше 3 файлов",
    ]


def test_a_bulk_move_leaves_a_sent_inventory_alone(engineer, inventory, regulator, sent):
    assert inventory not in open_inventories(engineer)
    move(regulator, sent, "returned")
    assert inventory in open_inventories(engineer)
    move(regulator, send(engineer, inventory, regulator), "accepted")
    assert inventory not in open_inventories(engineer)
