import io
import json
from pathlib import Path

import pytest
from openpyxl import load_workbook

from inventory.enterprises.services import enterprise_copy
from tests.submissions.support import declared, edit, make_reviewer, move, road, send, send_file, yard
from tests.support import make_user

CODES = {"inn": "5200000014", "onv_code": "22-0152-000001-П"}
FAULTS = Path(__file__).parents[1] / "cases" / "faults"


@pytest.fixture
def accept(engineer, regulator):
    def accepted(tonnes, name="Завод", facility="Цех", user=engineer, to=regulator, year=2026, **codes):
        file = yard(
            declared(tonnes), enterprise={"name": name, "year": year, **codes}, facility={"name": facility}
        )
        return move(to, send_file(user, file, to), "accepted")

    return accepted


def totals(reviewer):
    return {year["year"]: year["total_t"] for year in reviewer.get("api-accepted")["years"]}


def test_a_later_version_replaces_the_earlier_only_once_accepted(
    engineer, inventory, regulator, reviewer, sent
):
    def monoxide():
        return [year["tonnes"]["0337"] for year in reviewer.get("api-accepted")["years"]]

    assert monoxide() == []
    move(regulator, sent, "accepted")
    edit(engineer, inventory, road(per_day=20))
    second = send(engineer, inventory, regulator)
    assert monoxide() == [pytest.approx(0.00732)]
    move(regulator, second, "accepted")
    assert monoxide() == [pytest.approx(0.01464)]


def test_facilities_and_years_add_up_apart(accept, reviewer):
    accept({"0301": 1})
    accept({"0301": 2}, facility="Гараж")
    accept({"0330": 4}, "Склад")
    accept({"0301": 8}, year=2025)
    accept({"0301": 16}, "Чужой", to=make_reviewer("other", organisation="Другой"))
    assert totals(reviewer) == {2026: 7, 2025: 8}
    latest = reviewer.get("api-accepted")["years"][0]
    assert latest["tonnes"] == {"0301": 3, "0330": 4}
    assert [(e["name"], e["total_t"]) for e in latest["enterprises"]] == [("Склад", 4), ("Завод", 3)]
    assert "3,000000 т/год" in reviewer.page("accepted-breakdown", 2026, substance="0301")


@pytest.mark.parametrize(
    ("first", "second", "total"),
    [
        ({}, {"name": "«ЗАВОД»"}, 2),
        (CODES, CODES | {"onv_code": "22 0152 000001 п", "name": "Иное имя", "facility": "Иной"}, 2),
        (CODES, {"inn": "5200000014", "name": "АО Завод"}, 2),
        (CODES, CODES | {"onv_code": "22-0152-000002-П"}, 3),
        (CODES, CODES | {"inn": "7707083893"}, 3),
        ({"onv_code": "нет"}, {"onv_code": "нет", "facility": "Иной"}, 3),
        ({"inn": "0000000000"}, {"inn": "0000000000", "name": "Иное имя"}, 3),
        ({"inn": "5200000014"}, {"inn": "7707083893"}, 3),
    ],
)
def test_a_facility_that_two_consultancies_sent_counts_once(accept, reviewer, first, second, total):
    accept({"0301": 1}, **first)
    accept({"0301": 2}, user=make_user("rival", organisation="Конкурент"), **second)
    assert totals(reviewer) == {2026: total}


def test_the_workbook_never_adds_a_substance_to_its_parts(accept, reviewer):
    accept({"0410": 1, "NMVOC": 2, "VOC": 3, "CO2": 100}, "=1+1")
    assert totals(reviewer) == {2026: 3}
    book = load_workbook(io.BytesIO(reviewer.get("api-accepted-xlsx").content))
    rows = {sheet.title: [row for row in sheet.values if row[0] == 2026] for sheet in book}
    assert rows["По годам"] == [(2026, 1, 3)]
    assert [sum(row[column] or 0 for row in rows["По веществам"]) for column in (3, 4)] == [3, 103]
    [name] = [cell for row in book["По предприятиям"] for cell in row if cell.value == "=1+1"]
    assert name.data_type == "s"


def test_two_enterprises_with_no_for_a_code_both_count(engineer, regulator, reviewer):
    for name in ("same-onv-a.json", "same-onv-b.json"):
        file = json.loads((FAULTS / name).read_text(encoding="utf-8"))
        move(regulator, send_file(engineer, file, regulator), "accepted")
    [year] = reviewer.get("api-accepted")["years"]
    assert {found["name"] for found in year["enterprises"]} == {"ООО «Альфа»", "АО «Бета»"}
    assert year["superseded"] == year["alike"] == []


def test_an_import_does_not_match_records_by_a_placeholder(accept, reviewer):
    accept({"0301": 1}, inn="нет", onv_code="нет")
    accept({"0301": 2}, facility="Гараж", inn="нет", onv_code="нет")
    accept({"0301": 4}, "Склад", inn="нет", onv_code="нет")
    [year] = reviewer.get("api-accepted")["years"]
    assert [(e["name"], e["total_t"]) for e in year["enterprises"]] == [("Склад", 4), ("Завод", 3)]


@pytest.mark.parametrize(
    ("code", "total", "listed"), [("нет", 2, "Похожие объекты"), (CODES["onv_code"], 1, "Заменённые расчёты")]
)
def test_a_copied_enterprise_is_never_dropped_or_doubled_in_silence(
    accept, engineer, regulator, reviewer, code, total, listed
):
    first = accept({"0301": 1}, **CODES | {"onv_code": code})
    copy = enterprise_copy(engineer, first.facility.enterprise).facilities.get().inventories.get()
    second = move(regulator, send(engineer, copy, regulator), "accepted")
    [year] = reviewer.get("api-accepted")["years"]
    assert year["total_t"] == total
    assert year["superseded"] == ([{"submission": first.pk, "by": second.pk}] if total == 1 else [])
    assert [pair["submissions"] for pair in year["alike"]] == ([[first.pk, second.pk]] if total == 2 else [])
    assert listed in reviewer.page("accepted")
    assert listed in load_workbook(io.BytesIO(reviewer.get("api-accepted-xlsx").content)).sheetnames


def test_a_record_with_no_code_does_not_join_two_facilities(accept, reviewer):
    accept({"0301": 1}, **CODES)
    accept({"0301": 2}, user=make_user("rival", organisation="Конкурент"), inn=CODES["inn"])
    accept({"0301": 4}, **CODES | {"onv_code": "22-0152-000002-П"})
    assert totals(reviewer) == {2026: 5}


def test_a_copy_with_no_inn_is_listed_even_if_edited_or_renamed(accept, reviewer):
    first = accept({"0301": 1}, "Хлебозавод")
    edited = accept({"0301": 2}, "Хлебозавод (копия)")
    renamed = accept({"0301": 1}, "Пекарня")
    accept({"0301": 4}, "Склад")
    [year] = reviewer.get("api-accepted")["years"]
    assert year["total_t"] == 8
    pairs = [pair["submissions"] for pair in year["alike"]]
    assert {pk for pair in pairs for pk in pair} == {first.pk, edited.pk, renamed.pk}
