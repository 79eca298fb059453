import io

import pytest
from openpyxl import load_workbook

from tests.submissions.support import declared, edit, make_reviewer, move, road, send, send_file, yard
from tests.support import make_user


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
        ({"onv_code": "22-01"}, {"onv_code": "22 01", "name": "Иное имя", "facility": "Иной"}, 2),
        ({"inn": "5200000014", "onv_code": "22-01"}, {"inn": "5200000014", "name": "АО Завод"}, 2),
        ({"onv_code": "22-01"}, {"onv_code": "22-02"}, 3),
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
