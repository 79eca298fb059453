import json
from pathlib import Path

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from inventory.audit.models import AuditRow
from tests.fleet.depots import ASSUMED, DIGGER, KAMAZ, MAZ, OWN_MODEL
from tests.support import TRUCK, Api, make_user

CASES = Path(__file__).parents[1] / "cases" / "fleets"


def test_a_line_comes_back_with_its_class_and_the_reasons(yard):
    found = yard.set_fleet(KAMAZ)["classes"][0]
    assert found["class"] == {"vehicle": TRUCK}
    assert found["title"] == "грузовой, 8–16 т, дизель, СНГ"
    assert "13 т" in found["reasons"][1]["text"]


def test_a_draft_keeps_what_was_typed_and_names_the_cells(yard):
    typed = KAMAZ | {"count": "десять"}
    saved = yard.set_fleet(typed, assumptions={"washes": "часто", "services": 3}, draft=True)
    assert saved["units"] == [typed]
    assert [f["path"] for f in saved["findings"]] == [["assumptions", "washes"], ["units", 0, "count"]]


@pytest.mark.parametrize(
    ("units", "draft", "expected"),
    [
        ([KAMAZ | {"payload_t": None}], False, "Строка 1 «КамАЗ-55111», поле «Грузоподъёмность»"),
        ([KAMAZ, KAMAZ], True, "такой идентификатор уже есть"),
        ([KAMAZ | {"id": ["x"]}], True, "нужен текст"),
        ([KAMAZ | {"colour": "red"}], True, "такого поля нет"),
        ([KAMAZ | {"count": float("nan")}], True, "нельзя сохранить"),
        ([{}] * 1001, True, "не больше 1000"),
    ],
)
def test_a_bad_fleet_is_refused_whole(api, yard, units, draft, expected):
    body = {"version": 1, "units": units, "draft": draft}
    assert expected in api.put("api-fleet", yard.enterprise.pk, body=body, status=400)["detail"]
    assert len(api.get("api-fleet", yard.enterprise.pk)["units"]) == 4


def test_a_stale_edit_is_refused_with_the_lines_that_differ(api, yard):
    yard.set_fleet(KAMAZ | {"count": 12}, MAZ)
    body = {"version": 1, "assumptions": ASSUMED, "units": [KAMAZ]}
    assert api.put("api-fleet", yard.enterprise.pk, body=body, status=409)["differences"] == [
        ["Строка 1 «КамАЗ-55111»: Количество, шт.", "12", "10"],
        ["Строка 2 «МАЗ-5551»", "была", "удалена"],
    ]
    assert AuditRow.objects.filter(subject="fleet").latest("pk").after["units"] == [KAMAZ | {"count": 12}]


def upload(api, route, enterprise, name, **options):
    with (CASES / name).open("rb") as file:
        return api.client.post(
            reverse(route, args=[enterprise.pk]), {"file": file, "options": json.dumps(options)}
        )


def test_an_import_saves_nothing_until_every_row_has_a_class(api, yard):
    assert upload(api, "api-fleet-preview", yard.enterprise, "unclassed.csv").json()["ready"] is False
    refused = upload(api, "api-fleet-import", yard.enterprise, "unclassed.csv")
    assert (refused.status_code, "Шасси опытное Х-1" in refused.json()["detail"]) == (400, True)
    assert api.get("api-fleet", yard.enterprise.pk)["version"] == 1
    saved = upload(
        api, "api-fleet-import", yard.enterprise, "unclassed.csv", fixes={3: {"skip": True}}
    ).json()
    assert [unit.get("count") for unit in saved["units"]] == [10, 5, 2, None, 2]


def test_a_workbook_gives_the_expected_classes(api, yard):
    saved = upload(
        api, "api-fleet-import", yard.enterprise, "mechanic.xlsx", mode="replace", version=1
    ).json()
    expected = json.loads((CASES / "mechanic.expected.json").read_text(encoding="utf-8"))["groups"]
    assert [unit["count"] for unit in saved["units"]] == [group["count"] for group in expected]


def test_a_replacing_list_keeps_the_ids_of_the_same_models(api, yard):
    body = {"text": "Марка\tКоличество\nГАЗ-3307\t1\nКАМАЗ 55111\t12", "mode": "replace"}
    api.post("api-fleet-import", yard.enterprise.pk, body=body, status=400)
    api.post("api-fleet-import", yard.enterprise.pk, body=body | {"version": 0}, status=409)
    new, kept = api.post("api-fleet-import", yard.enterprise.pk, body=body | {"version": 1})["units"]
    assert (kept["id"], kept["count"]) == ("kamaz", 12)
    assert new["id"] not in ("kamaz", MAZ["id"], DIGGER["id"])


def names(api, query):
    return [found["model"]["name"] for found in api.get("api-catalogue", query={"q": query})["results"]]


def test_an_own_model_is_found_and_read_by_its_organisation_alone(api, yard):
    own = api.post("api-catalogue", body=OWN_MODEL)
    assert names(api, "шасси х") == ["Шасси Х-1"]
    assert names(Api(make_user("rival", organisation="Конкурент")), "шасси х") == []
    assert api.post("api-fleet-preview", yard.enterprise.pk, body={"text": "Марка\nШасси Х-1"})["ready"]
    changed = api.put("api-own-model", own["id"], body=OWN_MODEL | {"payload_t": 3, "version": 1})
    assert changed["class"]["vehicle"]["size_class"] == 2
    api.put("api-own-model", own["id"], body=OWN_MODEL | {"version": 1}, status=409)
    api.delete("api-own-model", own["id"])
    assert names(api, "шасси х") == []


def test_an_own_model_needs_a_class_and_a_name_of_its_own(api):
    api.post("api-catalogue", body=OWN_MODEL)
    refused = api.post("api-catalogue", body=OWN_MODEL | {"name": "шасси x 1", "payload_t": None}, status=400)
    assert [fault["path"] for fault in refused["errors"]] == [["payload_t"], ["name"]]


def test_the_catalogue_page_says_what_it_is_in_a_fixed_number_of_queries(api):
    page = api.page("catalogue", q="KAMA3 55111")
    assert all(text in page for text in ("языковой моделью", "КамАЗ-55111", "Грузоподъёмность 13 т"))
    counts = []
    for number in range(3):
        api.post("api-catalogue", body=OWN_MODEL | {"name": f"Шасси {number}"})
        with CaptureQueriesContext(connection) as queries:
            api.page("catalogue")
        counts.append(len(queries))
    assert len(set(counts)) == 1


def test_machines_of_several_years_become_a_line_of_their_mean_year(api, yard):
    text = "Марка\tГод выпуска\tКоличество\nМТЗ-82\t2000\t1\nМТЗ-82\t2020\t3"
    unit = api.post("api-fleet-import", yard.enterprise.pk, body={"text": text})["units"][-1]
    assert (unit["count"], unit["year"], "year" in unit["guessed"]) == (4, 2015, True)


def test_options_may_be_fields_of_the_form_beside_the_file(api, yard):
    with (CASES / "clean.csv").open("rb") as file:
        form = {"file": file, "mode": "replace", "version": 1}
        saved = api.client.post(reverse("api-fleet-import", args=[yard.enterprise.pk]), form).json()
    assert [unit["count"] for unit in saved["units"]] == [14, 4, 1, 6]


def test_a_list_is_saved_as_previewed_for_an_own_model(api, yard):
    api.post("api-catalogue", body=OWN_MODEL | {"aliases": "Самоделка"})
    design = {name: value for name, value in OWN_MODEL.items() if name != "aliases"}
    version = yard.set_fleet(design | {"id": "own", "name": "Самоделка", "count": 2, "per_day": 1})["version"]
    listed = {"text": "Марка\tКоличество\nШасси Х-1\t3"}
    assert "будет удалена" not in str(api.post("api-fleet-preview", yard.enterprise.pk, body=listed))
    api.post(
        "api-fleet-import",
        yard.enterprise.pk,
        body=listed | {"mode": "add", "refuse_repeat": True},
        status=400,
    )
    replacing = listed | {"mode": "replace", "version": version}
    [line] = api.post("api-fleet-import", yard.enterprise.pk, body=replacing)["units"]
    assert (line["id"], line["count"], line["per_day"]) == ("own", 3, 1)


@pytest.mark.parametrize("years", [(2005, 2012), (2012, 2005)])
def test_a_line_of_cars_takes_the_oldest_year_in_any_order(api, yard, years):
    text = "Марка\tГод выпуска\n" + "\n".join(f"Toyota Corolla\t{year}" for year in years)
    body = {"text": text, "mode": "replace", "version": 1}
    [line] = api.post("api-fleet-import", yard.enterprise.pk, body=body)["units"]
    assert (line["count"], line["year"]) == (2, 2005)
