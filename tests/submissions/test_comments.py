import pytest

from inventory.sources.services.inventories import inventory_import
from tests.submissions.support import CO, make_reviewer, move, road, send, yard
from tests.support import Api, make_user


@pytest.mark.parametrize(
    ("where", "place"),
    [
        ({}, "Расчёт в целом"),
        ({"site": "road"}, "Участок 6001 Проезд"),
        ({"site": "road", "group": "kamaz"}, "Участок 6001 Проезд, группа 1 «КамАЗ»"),
        ({"site": "road", **CO}, "Участок 6001 Проезд, 0337 Углерода оксид: валовый выброс"),
    ],
)
def test_a_comment_has_its_place(api, inventory, reviewer, sent, where, place):
    body = {"text": "<i>Мало</i>", **where}
    assert reviewer.post("api-submission-comments", sent.pk, body=body)["place"] == place
    assert api.post("api-inventory-comments", inventory.pk, body=body)["place"] == place
    page = (
        api.page("site", inventory.sites.get().pk) if where else api.page("inventory-comments", inventory.pk)
    )
    assert page.count("&lt;i&gt;Мало&lt;/i&gt;") == 2


def test_a_place_that_is_not_there_is_refused(api, inventory, reviewer, sent):
    inventory_import(make_user("rival", organisation="Конкурент"), yard(road() | {"id": "theirs"}))
    figures = (
        {"substance": "0337"},
        {"figure": "gross_t"},
        CO | {"substance": "0184"},
        CO | {"figure": "mean"},
    )
    within = ({"site": "road", **part} for part in ({"group": "maz"}, *figures))
    for wrong in ({"site": "theirs"}, {"group": "kamaz"}, {"text": " "}, *within):
        reviewer.post("api-submission-comments", sent.pk, body={"text": "Мало", **wrong}, status=400)
        api.post("api-inventory-comments", inventory.pk, body={"text": "Мало", **wrong}, status=400)


def test_a_decided_submission_takes_replies_but_no_new_comments(api, regulator, reviewer, sent):
    comment = reviewer.post("api-submission-comments", sent.pk, body={"text": "Мало"})["id"]
    move(regulator, sent, "returned")
    reviewer.post("api-submission-comments", sent.pk, body={"text": "И ещё"}, status=409)
    reply = api.post("api-comment-replies", comment, body={"text": "Хватит"})["id"]
    assert reviewer.post("api-comment-replies", reply, body={"text": "Нет"})["thread"] == comment
    for wrong in ({}, {"addressed": True, "reopened": True}):
        api.post("api-comment-replies", comment, body=wrong, status=400)


def test_attention_lasts_until_the_work_is_done(api, engineer, inventory, regulator, reviewer, sent):
    def attention():
        home, own = api.page("clients"), api.page("inventory", inventory.pk)
        assert ("1 замечание" in home) == ("Открытых замечаний: 1" in own)
        assert ("возвращён на доработку" in home) == ("подайте новую версию" in own)
        return "1 замечание" in home, "возвращён на доработку" in home

    comment = reviewer.post("api-submission-comments", sent.pk, body={"text": "Мало"})["id"]
    move(regulator, sent, "returned")
    assert attention() == (True, True)
    api.post("api-comment-replies", comment, body={"addressed": True})
    api.post("api-comment-replies", comment, body={"text": "Теперь 20"})
    assert attention() == (False, True)
    second = send(engineer, inventory, regulator)
    assert attention() == (False, False)
    reviewer.post("api-comment-replies", comment, body={"reopened": True})
    move(engineer, second, "withdrawn")
    assert attention() == (True, True)


def test_a_regulator_sees_nothing_of_the_draft_or_of_another_regulator(
    api, engineer, inventory, regulator, reviewer
):
    other = make_reviewer("other", organisation="Другой")
    elsewhere = send(engineer, inventory, other)
    Api(other).post("api-submission-comments", elsewhere.pk, body={"text": "Тайна соседа", "site": "road"})
    move(other, elsewhere, "returned")
    api.post("api-inventory-comments", inventory.pk, body={"text": "Тайна коллег", "site": "road"})
    Api(make_user("boss", full_name="Тайна подписи")).post("api-inventory-sign-offs", inventory.pk)
    sent = send(engineer, inventory, regulator)
    names = (
        "submission",
        "submission-comments",
        "submission-site",
        "submission-checks",
        "api-submission-snapshot",
    )
    seen = [reviewer.page(name, sent.pk, site="road") for name in names] + [reviewer.page("clients")]
    seen += [str(reviewer.get(name, sent.pk)) for name in ("api-submission", "api-submission-comments")]
    assert [text for text in seen if "Тайна" in text] == []
    assert api.page("inventory-comments", inventory.pk).count("Тайна") == 2
