import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from inventory.submissions.models import Submission
from inventory.web.errors import ConflictError
from tests.reports.reading import pdf_text
from tests.submissions.support import CO, make_reviewer, move, send, send_file, yard
from tests.support import Api, make_user

STATES = ("in_review", "returned", "accepted", "withdrawn")


def at_once(*actions):
    """Each action's outcome: "done" or "conflict"."""
    start = threading.Barrier(len(actions))

    def run(action):
        try:
            start.wait()
            action()
        except ConflictError:
            return "conflict"
        finally:
            connection.close()
        return "done"

    with ThreadPoolExecutor(len(actions)) as pool:
        return list(pool.map(run, actions))


@pytest.mark.parametrize("first", STATES)
def test_only_an_open_submission_moves_on(api, reviewer, sent, first):
    def ask(state, status):
        side = api if state == "withdrawn" else reviewer
        return side.post(
            "api-submission-state", sent.pk, body={"state": state, "text": "Причина"}, status=status
        )

    assert ask(first, 200)["state"] == first
    for then in ["in_review"] if first == "in_review" else STATES:
        assert ask(then, 409)["state"] == first
    for never in ("submitted", "lost"):
        ask(never, 400)
    assert [review["state"] for review in api.get("api-submission", sent.pk)["reviews"]] == [
        "submitted",
        first,
    ]


def test_a_decision_from_a_stale_page_is_refused(regulator, reviewer, sent):
    move(regulator, sent, "in_review")
    reviewer.post(
        "api-submission-state", sent.pk, body={"state": "accepted", "seen": "submitted"}, status=409
    )


def test_a_return_needs_a_reason_or_a_comment(reviewer, sent):
    reviewer.post("api-submission-state", sent.pk, body={"state": "returned", "text": " "}, status=400)
    reviewer.post("api-submission-comments", sent.pk, body={"text": "Мало"})
    reviewer.post("api-submission-state", sent.pk, body={"state": "returned"})


@pytest.mark.django_db(transaction=True)
def test_of_people_who_decide_at_once_one_succeeds(engineer, regulator, sent):
    moves = [(regulator, "accepted"), (make_reviewer("second"), "returned"), (engineer, "withdrawn")]
    outcomes = at_once(*(lambda user=user, state=state: move(user, sent, state) for user, state in moves))
    assert sorted(outcomes) == ["conflict", "conflict", "done"]
    winner = moves[outcomes.index("done")][1]
    assert Submission.objects.get().state == winner
    assert [review.state for review in sent.reviews.all()] == ["submitted", winner]


@pytest.mark.django_db(transaction=True)
def test_of_people_who_submit_at_once_one_succeeds(engineer, inventory, regulator):
    regulators = (regulator, make_reviewer("other", organisation="Другой"))
    outcomes = at_once(*(lambda to=to: send(engineer, inventory, to) for to in regulators))
    assert sorted(outcomes) == ["conflict", "done"]
    assert Submission.objects.count() == 1


def test_the_assignee_is_an_editor_of_that_regulator(engineer, reviewer, sent):
    strangers = [engineer, make_reviewer("viewer", "viewer"), make_reviewer("other", organisation="Другой")]
    for user in [*strangers, make_reviewer("gone", is_active=False), make_user("nobody", organisation=None)]:
        reviewer.put("api-submission-assignee", sent.pk, body={"assignee": user.pk}, status=400)
    for pk in (make_reviewer("colleague").pk, None):
        assert reviewer.put("api-submission-assignee", sent.pk, body={"assignee": pk})["assignee"] == pk


def test_a_regulators_viewer_only_reads(sent):
    viewer = Api(make_reviewer("viewer", "viewer"))
    assert "Принять расчёт" not in viewer.page("submission", sent.pk)
    viewer.post("api-submission-state", sent.pk, body={"state": "accepted"}, status=403)
    viewer.post("api-submission-comments", sent.pk, body={"text": "Мало"}, status=403)


def test_the_queue_filters(engineer, regulator, reviewer, sent):
    bakery = send_file(
        engineer, yard(enterprise={"name": "Пекарня «Ёлка»", "year": 2025, "inn": "5200000014"}), regulator
    )
    send_file(
        engineer,
        yard(enterprise={"name": "Чужая", "year": 2026}),
        make_reviewer("other", organisation="Другой"),
    )
    move(regulator, bakery, "accepted")

    def found(**query):
        return [row["id"] for row in reviewer.get("api-submissions", query=query)["results"]]

    assert found() == found(q="экопроект") == [bakery.pk, sent.pk]
    assert found(q="ЕЛКА") == found(q="52000") == found(year=2025) == [bakery.pk]
    assert found(state="accepted") == found(assignee=regulator.pk) == [bakery.pk]
    assert found(state="open") == found(assignee="none") == [sent.pk]
    leaver = make_reviewer("leaver")
    move(leaver, sent, "in_review")
    assert found(assignee="none") == []
    leaver.organisation = None
    leaver.save()
    assert found(assignee="none") == [sent.pk]
    assert "Пекарня" not in reviewer.page("submissions")
    assert "Пекарня" in reviewer.page("submissions", state="")


def test_the_decision_lists_comments_as_they_stood(api, regulator, reviewer, sent):
    reviewer.post("api-submission-decision", sent.pk, status=409)
    body = {"text": "Мало <b>рейсов</b>", "site": "road", "group": "kamaz"}
    comment = reviewer.post("api-submission-comments", sent.pk, body=body)["id"]
    api.post("api-comment-replies", comment, body={"text": "Проверим"})
    move(regulator, sent, "returned")
    api.post("api-comment-replies", comment, body={"text": "Позже решения", "addressed": True})
    text = " ".join(pdf_text(api.document(api.post("api-submission-decision", sent.pk))).split())
    for expected in (
        "возвращён на доработку",
        "Так решено",
        "группа 1 «КамАЗ»",
        "Мало <b>рейсов</b>",
        "Проверим",
        "не исправлено",
        "0,007320",
        sent.digest,
    ):
        assert expected in text
    assert "Позже решения" not in text


def test_queries_do_not_grow_with_the_data(api, engineer, inventory, regulator, reviewer, sent):
    def grow(name):
        comment = reviewer.post(
            "api-submission-comments", sent.pk, body={"text": "Мало", "site": "road", **CO}
        )
        api.post("api-comment-replies", comment["id"], body={"text": "Хватит"})
        api.post("api-inventory-comments", inventory.pk, body={"text": "Проверь", "site": "road"})
        for state in ("returned", "accepted"):
            move(
                regulator,
                send_file(engineer, yard(enterprise={"name": name + state, "year": 2026}), regulator),
                state,
            )

    def count(side, name, *args):
        with CaptureQueriesContext(connection) as queries:
            side.get(name, *args, query={"state": "", "site": "road"})
        return len(queries)

    pages = [(reviewer, name) for name in ("submissions", "notices", "accepted", "api-submissions")]
    pages += [(reviewer, name, sent.pk) for name in ("submission", "submission-comments", "submission-site")]
    pages += [(api, name, inventory.pk) for name in ("inventory", "inventory-sending", "inventory-comments")]
    pages += [(api, "clients"), (api, "site", inventory.sites.get().pk)]
    grow("А")
    few = [min(count(*page), count(*page)) for page in pages]
    grow("Б")
    assert [min(count(*page), count(*page)) for page in pages] == few
