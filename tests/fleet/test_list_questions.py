import json

import pytest
from django.urls import reverse

from methods.fleet.answers import Answers
from tests.fleet.depots import DEPOT, Depot
from tests.fleet.lists import FAULTS, asked, previewed, short_class
from tests.support import Api, make_user

HEAD = "Марка\tТип\tГод выпуска\tТопливо\tГрузоподъёмность, т"
UNKNOWN = "Звезда ЗВ-7\tбортовой\t2015\tДТ\t"


def test_questions_come_once_with_the_blocking_and_the_weightiest_first():
    lines = ["Марка\tКол-во", "Ford Transit фургон\t1", "МАЗ-6422\t2", "КамАЗ-43118\t9", "Камаз 43118\t9"]
    result = previewed(*lines, "Каток Звезда\t1", "Kia Rio\t50")
    assert [(each["level"], each["rows"]) for each in result["questions"]][:3] == [
        ("open", [6]),
        ("doubt", [4, 5]),
        ("doubt", [3]),
    ]
    assert not any(7 in each["rows"] for each in result["questions"])


def test_one_answer_mends_every_row_of_the_name_but_not_what_a_row_states():
    lines = (HEAD, UNKNOWN, "звезда зв 7\tбортовой\t2016\tДТ\t", UNKNOWN + "3")
    [question] = asked(previewed(*lines), "open")
    assert question["rows"] == [2, 3]
    option = next(option for option in question["options"] if option["title"] == "8–16 т")
    result = previewed(*lines, answers=Answers({question["key"]: option["fields"]}))
    assert [short_class(row) for row in result["rows"]] == [f"truck foreign {n} diesel" for n in (4, 4, 2)]
    assert result["questions"] == []


@pytest.mark.parametrize(
    "line", ["Ford Transit\t\t\t\t", "КамАЗ-43118\t\t\t\t", "Volvo EW205\tгидромолот\t\t\t"]
)
def test_confirming_a_doubt_keeps_the_class_and_ends_the_question(line):
    before = previewed(HEAD, line)
    given = {}
    for question in before["questions"]:
        given.setdefault(question["key"], {}).update(question["options"][0]["fields"])
    after = previewed(HEAD, line, answers=Answers(given))
    assert (bool(given), after["questions"], after["rows"][0]["class"]) == (
        True,
        [],
        before["rows"][0]["class"],
    )


def test_an_answer_about_an_unreadable_cell_touches_no_other_row():
    lines = (HEAD, "ГАЗ-3302\t\t2015\tбензин/газ\t", "ГАЗ-3302\t\t2015\t\t")
    [question] = asked(previewed(*lines), "open")
    result = previewed(*lines, answers=Answers({question["key"]: {"fuel": "lpg"}}))
    assert [row["unit"]["fuel"] for row in result["rows"]] == ["lpg", "petrol"]


def test_a_remembered_euro_class_does_not_displace_a_year():
    key = previewed(HEAD, "КамАЗ-43118\t\t\t\t")["rows"][0]["key"]
    result = previewed(
        HEAD, "КамАЗ-43118\t\t\t\t", "КамАЗ-43118\t\t1999\t\t", answers=Answers({}, {}, {key: {"euro": 2}})
    )
    assert [row["class"]["vehicle"]["origin"] for row in result["rows"]] == ["foreign", "cis"]
    assert [each["rows"] for each in asked(result, "doubt")] == [[2]]


def preview_of(api, depot, *lines):
    return api.post("api-fleet-preview", depot.enterprise.pk, body={"text": "\n".join(lines)})


def test_an_organisation_remembers_its_answers_until_it_forgets_them(api, yard, engineer):
    lines = (HEAD, UNKNOWN, "Установка Ромашка\t\t\t\t")
    size, kind = sorted(preview_of(api, yard, *lines)["questions"], key=lambda each: each["rows"])
    answers = {size["key"]: {"payload_t": 12}, kind["key"]: {"skip": True}, "not asked": {"payload_t": 1}}
    body = {"text": "\n".join(lines), "answers": answers}
    api.post("api-fleet-import", yard.enterprise.pk, body=body | {"remember": False})
    assert api.get("api-model-answers")["count"] == 0
    api.post("api-fleet-import", yard.enterprise.pk, body=body)
    api.post("api-fleet-import", yard.enterprise.pk, body=body)
    stored = api.get("api-model-answers")["results"]
    assert sorted(each["text"] for each in stored) == ["Грузоподъёмность, т: 12", "не машина"]
    assert "Установка Ромашка" in api.page("model-answers")

    yard.set_fleet()
    later = preview_of(api, yard, *lines)
    assert (later["ready"], later["questions"], later["skipped"][-1]["why"]) == (True, [], "answered")
    assert later["rows"][0]["notes"] == ["По вашему ответу в одном из прошлых списков"]
    rival = make_user("rival", organisation="Конкурент")
    assert not preview_of(Api(rival), Depot(Api(rival), rival), *lines)["ready"]
    for each in stored:
        api.delete("api-model-answer", each["id"])
    assert len(asked(preview_of(api, yard, *lines), "open")) == 2


def test_a_refused_import_remembers_nothing(api, yard):
    key = preview_of(api, yard, HEAD, UNKNOWN)["rows"][0]["key"]
    body = {
        "text": f"{HEAD}\n{UNKNOWN}",
        "answers": {key: {"payload_t": 12}},
        "mode": "replace",
        "version": 0,
    }
    api.post("api-fleet-import", yard.enterprise.pk, body=body, status=409)
    assert api.get("api-model-answers")["count"] == 0


def test_the_same_list_is_not_added_twice_unasked(api, yard):
    body = {"text": "Марка\nЗИЛ-130\nKia Rio", "refuse_repeat": True}
    api.post("api-fleet-import", yard.enterprise.pk, body=body)
    refused = api.post("api-fleet-import", yard.enterprise.pk, body=body, status=400)
    assert refused["errors"][0]["code"] == "repeated_list"
    assert len(api.post("api-fleet-import", yard.enterprise.pk, body={"text": body["text"]})["units"]) == 8


def upload(api, route, depot, name, **options):
    with (FAULTS / name).open("rb") as file:
        data = {"file": file, "options": json.dumps(options)}
        return api.client.post(reverse(route, args=[depot.enterprise.pk]), data).json()


def test_next_years_ledger_changes_only_what_was_sold_and_bought(api, yard):
    yard.set_fleet()
    answers = {}
    while questions := [
        each
        for each in upload(api, "api-fleet-preview", yard, "fleet-ledger.xlsx", answers=answers)["questions"]
        if each["level"] != "doubt"
    ]:
        answers |= {each["key"]: each["options"][0]["fields"] for each in questions}
    fleet = upload(api, "api-fleet-import", yard, "fleet-ledger.xlsx", answers=answers, remember=False)
    # A fuel, two analogues, and the catalysts of four models of petrol car made since 2008.
    assert (sum(unit["count"] for unit in fleet["units"]), len(answers)) == (34, 7)
    typed = [unit | {"eco_control": True} if "ЗИЛ" in unit["name"] else unit for unit in fleet["units"]]
    fleet = yard.set_fleet(*typed)
    api.post("api-fleet-sites", yard.inventory.pk, body=DEPOT)

    following = upload(api, "api-fleet-preview", yard, "fleet-ledger-next.xlsx")
    assert [each for each in following["questions"] if each["level"] != "doubt"] == []
    assert following["fleet"]["changes"] == [
        ["«КамАЗ-65115»: Количество, шт.", "6", "4"],
        ["«Автобус ЛиАЗ-5256»", "нет", "1 шт."],
    ]
    options = {"mode": "replace", "version": fleet["version"]}
    after = upload(api, "api-fleet-import", yard, "fleet-ledger-next.xlsx", **options)
    classes = {each["id"]: each["class"] for each in after["classes"]}
    assert all(classes[each["id"]] == each["class"] for each in fleet["classes"])
    differences = api.get("api-fleet-use", yard.inventory.pk)["differences"]
    assert {each["place"].split(":")[0] for each in differences} == {"«КамАЗ-65115»"}


def test_a_line_named_after_a_sold_truck_keeps_its_id_and_takes_the_models_name(api, yard):
    line = {"kind": "truck", "made": "cis", "year": 2015, "engine": "diesel", "payload_t": 15}
    fleet = yard.set_fleet(
        line | {"id": "old", "name": "КАМАЗ 65115 г/н В201ВВ116", "count": 2, "per_day": 1}
    )
    body = {
        "text": "Марка\tГод\nКАМАЗ 65115 г/н В202ВВ116\t2016",
        "mode": "replace",
        "version": fleet["version"],
    }
    [unit] = api.post("api-fleet-import", yard.enterprise.pk, body=body)["units"]
    assert (unit["id"], unit["name"], unit["count"], unit["per_day"]) == ("old", "КАМАЗ 65115", 1, 1)


def test_an_analogue_chosen_on_the_fleets_page_is_not_asked_for_in_a_later_list(api, yard):
    lines = (HEAD, "УАЗ Патриот\t\t2015\tДТ\t", "УАЗ Патриот\t\t2015\tАИ-92\t")
    fleet = api.post("api-fleet-import", yard.enterprise.pk, body={"text": "\n".join(lines)})
    api.post("api-fleet-questions", yard.enterprise.pk, body={"version": fleet["version"]})
    yard.set_fleet()
    later = preview_of(api, yard, *lines)
    assert (asked(later, "gap"), ["analogue" in row["unit"] for row in later["rows"]]) == ([], [True, False])


def test_a_chosen_class_is_no_exact_size_and_is_known_without_a_type(api, yard):
    [question] = preview_of(api, yard, HEAD, UNKNOWN)["questions"]
    chosen = next(option["fields"] for option in question["options"] if option["title"] == "8–16 т")
    body = {"text": f"{HEAD}\n{UNKNOWN}", "answers": {question["key"]: chosen}}
    unit = api.post("api-fleet-import", yard.enterprise.pk, body=body)["units"][-1]
    assert "payload_t" in unit["guessed"]
    [stored] = api.get("api-model-answers")["results"]
    assert stored["text"] == "Класс: свыше 8 до 16 т"

    untyped = (HEAD, UNKNOWN.replace("бортовой", ""))
    api.delete("api-model-answer", stored["id"])
    later = preview_of(api, yard, *untyped)
    assert (later["questions"], short_class(later["rows"][0])) == ([], "truck foreign 4 diesel")
    assert "payload_t" in later["rows"][0]["unit"]["guessed"]
