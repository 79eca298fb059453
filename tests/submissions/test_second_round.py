"""What happens around a submission: edits and deletions meanwhile, withdrawals, and people who leave."""

from importlib import import_module

import pytest
from django.apps import apps

from inventory.accounts.models import Organisation, User
from inventory.enterprises.services import record_set_deleted
from inventory.organisations.services.members import member_remove, member_set_role
from inventory.submissions.inputs import NewSubmission
from inventory.submissions.models import Notice, Submission
from inventory.submissions.services.submitting import submission_create
from inventory.submissions.snapshot.reading import snapshot_of
from inventory.web.errors import ConflictError
from tests.reports.reading import pdf_text
from tests.submissions.support import edit, make_reviewer, move, road, send
from tests.support import Api, make_user

CHANGED = "изменено после подачи"


def delete(user, record):
    record_set_deleted(user, type(record).objects.get(pk=record.pk), deleted=True)


@pytest.mark.parametrize(
    ("meanwhile", "said"),
    [
        (lambda user, inventory: edit(user, inventory, road(per_day=20)), "изменилась"),
        (delete, "удалили"),
        (lambda user, inventory: delete(user, inventory.facility.enterprise), "удалили"),
        (lambda user, inventory: Organisation.objects.update(is_retired=True), "не принимает"),
    ],
)
def test_nothing_is_sent_if_things_change_during_the_tracing(engineer, inventory, regulator, meanwhile, said):
    given = NewSubmission(regulator=regulator.organisation_id)
    with pytest.raises(ConflictError, match=said):
        submission_create(engineer, inventory, given, progress=lambda _: meanwhile(engineer, inventory))
    assert not Submission.objects.exists()


@pytest.mark.parametrize("is_from_first_release", [False, True])
def test_only_the_sender_sees_that_the_draft_moved_on(
    api, engineer, inventory, reviewer, sent, is_from_first_release
):
    def marked():
        pages = api.page("inventory", inventory.pk), api.page("submission", sent.pk)
        return [CHANGED in page for page in (*pages, reviewer.page("submission", sent.pk))]

    if is_from_first_release:
        Submission.objects.update(fingerprint="")
    assert marked() == [False, False, False]
    edit(engineer, inventory, road(per_day=20))
    assert marked() == [True, True, False]


@pytest.mark.parametrize("part", [lambda inventory: inventory, lambda inventory: inventory.parent])
def test_an_inventory_deleted_under_review_still_needs_attention(
    api, engineer, inventory, regulator, reviewer, sent, part
):
    def is_listed():
        return "инвентаризация удалена" in api.client.get("/", follow=True).content.decode()

    assert not is_listed()
    delete(engineer, part(inventory))
    assert is_listed()
    assert "Инвентаризация удалена" in api.page("submission", sent.pk)
    assert "Инвентаризация удалена" not in reviewer.page("submission", sent.pk)
    move(regulator, sent, "returned")
    assert is_listed()
    delete(engineer, part(inventory))  # now knowing of the return
    assert not is_listed()


@pytest.mark.parametrize("frozen_since", [1, 2])
def test_changes_are_counted_from_the_last_decision(
    engineer, inventory, regulator, reviewer, sent, frozen_since, monkeypatch
):
    move(regulator, sent, "returned")
    edit(engineer, inventory, road(per_day=20))
    withdrawn = move(engineer, send(engineer, inventory, regulator), "withdrawn")
    with monkeypatch.context() as patch:
        if frozen_since == 2:  # as 1.0.0 froze it
            patch.setattr(Submission, "baseline", lambda self: withdrawn)
        third = send(engineer, inventory, regulator)
    found = reviewer.get("api-submission-changes", third.pk)
    assert found["since"] == 1
    assert [row[1:] for row in found["totals"] if "0337" in row[0]] == [pytest.approx([0.00732, 0.01464])]
    assert "Ничего не изменилось" not in reviewer.page("submission-changes", third.pk)
    assert snapshot_of(third).changes()["since"] == frozen_since


@pytest.mark.parametrize(
    ("marks", "finding"),
    [
        (["sender"], "исполнитель сообщил об исправлении"),
        (["sender", "regulator"], "исправлено"),
        (["regulator", "reopened", "sender"], "исполнитель сообщил об исправлении"),
    ],
)
def test_the_decision_says_whose_mark_it_is(api, regulator, reviewer, sent, marks, finding):
    comment = reviewer.post("api-submission-comments", sent.pk, body={"text": "Мало рейсов"})["id"]
    for mark in marks:
        body = {"reopened" if mark == "reopened" else "addressed": True}
        (api if mark == "sender" else reviewer).post("api-comment-replies", comment, body=body)
    is_offered = "Подтвердить исправление" in reviewer.page("submission-comments", sent.pk)
    assert is_offered == (marks[-1] == "sender")
    move(regulator, sent, "accepted")
    member_remove(make_reviewer("chief", "owner"), regulator)
    text = " ".join(pdf_text(api.document(api.post("api-submission-decision", sent.pk))).split())
    assert f"На дату решения {finding}" in text


@pytest.mark.parametrize("leave", [member_remove, lambda chief, who: member_set_role(chief, who, "viewer")])
def test_who_can_no_longer_review_is_not_responsible(api, regulator, sent, leave):
    chief, colleague = make_reviewer("chief", "owner"), make_reviewer("colleague")
    move(regulator, sent, "in_review")
    leave(chief, regulator)
    assert api.get("api-submission", sent.pk)["assignee"] is None
    assert "без ответственного" in Notice.objects.get(user=colleague).text


@pytest.mark.parametrize(
    ("state", "now", "stays"),
    [
        ("in_review", {}, True),
        ("in_review", {"role": "owner"}, True),
        ("in_review", {"role": "viewer"}, False),
        ("in_review", {"organisation": None}, False),
        ("accepted", {"organisation": None}, True),
    ],
)
def test_an_upgrade_clears_those_whom_1_0_0_left_responsible(regulator, sent, state, now, stays):
    Submission.objects.update(state=state, assignee=regulator)
    User.objects.filter(pk=regulator.pk).update(**now)
    import_module("inventory.submissions.migrations.0003_former_assignees").unassign(apps, None)
    assert Submission.objects.get().assignee == (regulator if stays else None)


def test_a_regulator_with_nobody_in_it_takes_nothing(api, inventory):
    empty = Organisation.objects.create(name="Ошибка", kind="regulator")
    assert api.get("api-regulators") == []
    api.post("api-inventory-submissions", inventory.pk, body={"regulator": empty.pk}, status=400)


def test_an_admin_renames_and_retires_a_regulator(api, engineer, inventory, regulator, sent):
    admin, pk = Api(make_user("root", is_admin=True)), regulator.organisation_id
    admin.put("api-any-organisation", pk, body={"is_retired": True})
    assert admin.put("api-any-organisation", pk, body={"name": " Комитет "})["is_retired"]
    move(regulator, sent, "returned")
    api.post("api-inventory-submissions", inventory.pk, body={"regulator": pk}, status=400)
    admin.put("api-any-organisation", pk, body={"is_retired": False})
    assert api.get("api-regulators") == [{"id": pk, "name": "Комитет"}]
    admin.put("api-any-organisation", engineer.organisation_id, body={"is_retired": True}, status=400)
