import json

import pytest
from django.core.management import CommandError, call_command

from methods.core.builtin import builtin_edition
from methods.core.findings import InputError
from methods.core.inventory import calculate
from methods.core.tables import Cell
from methods.editions import editing, rules
from methods.editions.difference import edition_doubts
from methods.editions.file import edition_file, read_edition
from methods.editions.places import Place, cells_of
from methods.editions.validation import edition_errors
from methods.sheets import read_sheets
from tests.cases import load_case
from tests.coefficients.support import CO, edited
from tests.support import driveway, inventory_of

BUILTIN = builtin_edition()


def messages(edition):
    return "\n".join(map(str, edition_errors(edition)))


def test_the_built_in_tables_are_sound():
    assert edition_errors(BUILTIN) == []


@pytest.mark.parametrize(
    ("key", "value", "said"),
    [
        (CO, -1, "от 0 до"),
        (CO, 1e-40, "число меньше"),
        ("constants:wheeled_speed_kmh:value", 0, "от 0,1"),
        ("constants:machine_service_speed_kmh:value", 0, "от 0,1"),
        ("constants:min_averaging_min:value", 0, "от 0,1"),
        ("constants:load_factor:value", None, "нельзя стереть"),
        ("eco_control:spark:CO", 80, "от 0 до 1,"),
        ("road_regions:Астраханская область:zone", 1.5, "целое"),
        ("substances:0301:hazard_class", 5, "от 1 до 4"),
        ("paints:646:9999", 10, "нет в справочнике"),
        ("vehicle_factors:truck|cis|4|diesel|run:CO|all", 1, "не читает"),
        ("warmup_minutes:car:тепло", 1, "не читает"),
        ("ramp:sideways:CO", 1, "такой строки нет"),
        ("nonsense", 1, "не указана строка"),
    ],
)
def test_a_bad_value_is_refused(key, value, said):
    with pytest.raises(InputError, match=said):
        edited(BUILTIN, {key: value})


@pytest.mark.parametrize(
    ("values", "said"),
    [
        ({"paints:646:0621": 1}, "в сумме 100 %"),
        ({"painting_methods:brush:drying_percent": 70}, "а дают 98 %"),
        ({"street_gradations:1|cars:car_petrol": 70}, "а дают 90 %"),
        ({"street_vapour_nmvoc:alkanes:value_percent": 80}, "а дают 92 %"),
        ({"street_exhaust_nmvoc:coach:alkanes": 90}, "больше целого"),
        ({"constants:cold_below_c:value": 6}, "выше границы тёплого"),
        ({"size_classes:car|2:up_to": 1.9}, "где кончается предыдущий"),
        ({CO: None}, "не заполнено: CO, тёплый период"),
        ({"vehicle_factors:car|cis|1|petrol|idle:C|all": 0.1}, "не заполнено: C (сажа)"),
        ({"fuel_equipment:pump_test:2732": None}, "нет ни одного значения"),
    ],
)
def test_what_only_the_whole_table_shows_stops_publishing(values, said):
    assert said in messages(edited(BUILTIN, values))


@pytest.mark.parametrize(
    "table", [name for name in BUILTIN.tables if name not in rules.OPEN] + ["substances"]
)
def test_a_row_that_a_scheme_needs_cannot_go(table):
    row, without = next(iter(BUILTIN.rows(table))), editing.editable(BUILTIN)
    with pytest.raises(InputError, match="нельзя удалить"):
        editing.without_row(BUILTIN, Place(table, row))
    del without.rows(table)[row]
    assert "расчётной схеме она нужна" in messages(without)


def test_the_lowest_and_highest_allowed_values_still_calculate():
    file = load_case("depot")
    for end in ("low", "high"):
        extreme = editing.editable(BUILTIN)
        for place, _ in cells_of(BUILTIN):
            if place.table != "size_classes":
                value = getattr(rules.range_of(place), end)
                extreme.row(place.table, place.row).cells[place.column] = Cell(float(value), "edited")
        figures = [e for site in calculate(file, extreme)["sites"] for e in site["emissions"].values()]
        assert all(figure["gross_t"] >= 0 for figure in figures)
    assert figures


def test_unusual_changes_are_doubted():
    def codes(values, before=BUILTIN):
        return sorted(doubt.code for doubt in edition_doubts(before, edited(BUILTIN, values)))

    assert codes({CO: 6.2}) == []
    assert codes({CO: 0.62}) == []
    assert codes({CO: 0.61}) == codes({CO: 0}) == ["tenfold"]
    assert codes({CO: 7.5}) == ["cold_below_warm"]  # the cold factor is 7.4
    assert codes({CO: 61}) == ["cold_below_warm", "tenfold"]
    assert codes({"eco_control:spark:CO": None}) == ["cell_removed"]
    assert codes({}, before=edited(BUILTIN, {CO: 6.2})) == ["correction_lost"]
    assert [
        d.code for d in edition_doubts(BUILTIN, editing.without_row(BUILTIN, Place("paints", "646")))
    ] == ["row_removed"]


def test_an_edition_survives_its_file():
    edition = edited(BUILTIN, {CO: 6.2, "paints:646:0101": 0})
    read = read_edition(json.loads(edition_file(edition)))
    assert (read.title, read.digest) == (edition.title, edition.digest)


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (lambda file: file.update(format="vybros/1"), "не файл редакции"),
        (
            lambda file: file["tables"]["ramp"]["rows"]["spark|up"]["cells"]["CO"].update(value="2"),
            "нужно число",
        ),
        (
            lambda file: file["tables"]["ramp"]["rows"]["spark|up"]["cells"]["CO"].update(basis="x"),
            "возможны",
        ),
        (lambda file: file["tables"]["ramp"]["rows"]["spark|up"]["cells"].pop("CO"), "не заполнено: CO"),
        (lambda file: file["tables"]["ramp"].update(row_fields=[]), "устроены не так"),
        (lambda file: file["tables"].update(more=file["tables"]["ramp"]), "не знает такой таблицы"),
        (
            lambda file: file["tables"]["road_base_factors"]["rows"]["0"].update(attributes={}),
            "свойства строки",
        ),
        (lambda file: file["tables"]["parts_wash"]["rows"]["kerosene"].update(attributes={}), "Единица"),
        (
            lambda file: file["tables"]["vehicle_factors"]["rows"].update(x={"title": "x", "cells": {}}),
            "ключ строки",
        ),
    ],
)
def test_a_spoilt_file_is_refused(spoil, said):
    file = json.loads(edition_file(BUILTIN))
    spoil(file)
    with pytest.raises(InputError, match=said):
        read_edition(file)


def test_the_commands_take_an_edition(tmp_path, capsys):
    file, edition, output = tmp_path / "inventory.json", tmp_path / "edition.json", tmp_path / "out.xlsx"
    file.write_text(json.dumps(inventory_of(driveway())))
    edition.write_bytes(edition_file(edited(BUILTIN, {CO: 7})))
    call_command("calculate", file, edition=edition)
    [source] = json.loads(capsys.readouterr().out)["sites"]
    assert source["emissions"]["0337"]["gross_t"] == pytest.approx(0.0084)  # 7 g/km · 0.5 km · 10 · 240 days
    call_command("export", file, kind="report-xlsx", output=output, edition=edition)
    cells = [cell for sheet in read_sheets(output.read_bytes()) for row in sheet.rows for cell in row]
    assert pytest.approx(0.0084) in cells
    with pytest.raises(CommandError, match="не файл редакции"):
        call_command("calculate", file, edition=file)
