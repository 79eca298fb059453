"""Two drafts, or two proposals, at once; and what authors hear."""

import pytest

from inventory.submissions.models import Notice
from methods.core.builtin import builtin_edition
from methods.editions.carrying import carried_over
from methods.editions.editing import without_row
from methods.editions.places import Place
from methods.models import Edition
from tests.coefficients.support import CO, draft_with, edited, propose, publish, value_in

UP, DOWN = "ramp:spark|up:CO", "ramp:spark|down:CO"


def news(user):
    return [notice.text.split(":")[0] for notice in Notice.objects.filter(user=user).order_by("pk")]


@pytest.mark.parametrize("is_from_first_release", [False, True])
def test_a_second_draft_is_carried_over_the_first(admin, builtin, is_from_first_release):
    first, second = draft_with(admin, {UP: 2.5, CO: 6.2}), draft_with(admin, {DOWN: 0.6, CO: 6.3}, "Вторая")
    if is_from_first_release:
        Edition.objects.filter(pk=second).update(previous_id=None)
    stale = admin.get("api-edition-changes", second)
    assert not stale["is_behind"]
    publish(admin, first)
    admin.post("api-edition-carry", second, body={"review": stale["review"]}, status=409)
    seen = admin.get("api-edition-changes", second)
    assert (seen["is_behind"], seen["clashes"]) == (True, [CO])
    assert "в действующей 6,2, в черновике 6,3" in admin.page("edition-changes", second)
    for _ in range(2):
        admin.post("api-edition-carry", second, body={"review": seen["review"]})
    assert [value_in(second, key) for key in (UP, DOWN, CO)] == [2.5, 0.6, 6.3]
    after = admin.get("api-edition-changes", second)
    assert (after["is_behind"], {cell["cell"] for cell in after["cells"]}) == (False, {DOWN, CO})


def test_going_back_to_an_older_correction_must_be_confirmed(admin, builtin):
    publish(admin, draft_with(admin, {UP: 2.5}))
    first, second = draft_with(admin, {UP: 2.6}, "Первая"), draft_with(admin, {DOWN: 0.6}, "Вторая")
    publish(admin, first)
    assert [d["code"] for d in admin.get("api-edition-changes", second)["doubts"]] == ["correction_lost"]


def test_a_row_that_one_removed_and_the_other_edited_is_a_clash():
    start, row = builtin_edition(), Place("process_factors", "УОНИ-13/45")
    cell = row._replace(column="0123")
    removed, changed = without_row(start, row), edited(start, {cell.key: 11})
    kept, gone = carried_over(changed, start, removed), carried_over(removed, start, changed)
    assert kept.edition.row(row.table, row.row) == changed.row(row.table, row.row)
    assert cell.cell(gone.edition) is None
    assert kept.clashes == gone.clashes == [row]


def test_a_program_that_names_no_rival_replaces_it_and_its_author_is_told(api, admin, engineer, builtin):
    first, second = propose(api, builtin, 6.3)["id"], propose(api, builtin, 6.4)["id"]
    draft = admin.post("api-proposal-accept", first, body={})["edition"]
    admin.post("api-proposal-accept", second, body={"draft": draft})
    assert value_in(draft, CO) == 6.4
    assert "Ваше предложение снова ждёт решения" in news(engineer)


def test_a_second_proposal_replaces_the_first_only_knowingly(api, admin, engineer, builtin):
    first, second = propose(api, builtin, 6.3)["id"], propose(api, builtin, 6.4)["id"]
    draft = admin.post("api-proposal-accept", first, body={})["edition"]
    unseen = {"draft": draft, "replaces": None}
    assert "6,3" in admin.post("api-proposal-accept", second, body=unseen, status=409)["detail"]
    assert value_in(draft, CO) == 6.3
    assert "вместо 6,3" in admin.page("proposals")
    admin.post("api-proposal-accept", second, body={"draft": draft, "replaces": 6.3})
    assert [p["state"] for p in api.get("api-proposals")["results"]] == ["accepted", "waiting"]
    publish(admin, draft)
    admin.post("api-proposal-accept", first, body={"replaces": None}, status=409)
    admin.post("api-proposal-decline", first, body={"answer": "Другое издание"})
    assert news(engineer) == [
        "Ваше предложение принято в черновик редакции",
        "Ваше предложение принято в черновик редакции",
        "Ваше предложение снова ждёт решения",
        "Ваше предложение вошло в опубликованную редакцию",
        "Ваше предложение отклонено",
    ]
    assert "6,1 → 6,3. Причина: Другое издание" in api.page("notices")
