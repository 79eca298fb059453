"""Small prints, written by hand, for each rule of the check."""

import io
import json
from collections import Counter
from dataclasses import replace

import pytest
from django.core.management import CommandError, call_command

from methods.core.builtin import builtin_edition, layouts
from methods.core.tables import Edition, cell_key
from methods.texts import book_layout, check_print, read_pasted

EDITION = builtin_edition()
IDLE = "Таблица 7\nУдельные выбросы загрязняющих веществ на холостом ходу легковыми автомобилями\n"
HEADER = "Рабочий объем, л Тип двигателя СО СН NOx SO2 Pb\nАИ-93 А-92; А-76\n"
SMALL = "до 1,2 Б 2,5 0,20 0,02 0,008 0,005 0,002\n"
MIDDLE = "свыше 1,2 до 1,8 Б 3,5 0,30 0,03 0,010 0,006 0,003\n"
CO = "vehicle_factors:car|cis|1|petrol|idle:CO|all"


def check(text, edition=EDITION):
    return check_print(read_pasted(text), edition)


def counts(text):
    return Counter(cell.status for cell in check(text).cells() if cell.status != "not_found")


def cell(text, key, edition=EDITION):
    return next(cell for cell in check(text, edition).cells() if cell.key == key)


def test_a_table_comes_in_the_prints_order_with_its_own_lines():
    [table] = check(IDLE + HEADER + MIDDLE + "свыше 9 Б 9 0,9 0,09 0,02 0,01 0,01\n" + SMALL).tables
    assert (table.key, table.place, table.heading[:18]) == (
        "vehicle_factors/car_cis_idle",
        "строка 1",
        "Таблица 7. Удельны",
    )
    assert table.columns[3:5] == (("SO2",), ("Pb", "АИ-93"))
    assert [(row.title, [line.number for line in row.lines]) for row in table.rows[:3]] == [
        ("свыше 1,2 до 1,8 л, Б", [5]),
        ("до 1,2 л, Б", [7]),
        ("свыше 1,8 до 3,5 л, Б", []),
    ]
    assert Counter(cell.status for cell in table.cells()) == {"matched": 12, "not_found": 12}
    assert [[line.number for line in lines] for lines in table.extra_rows] == [[6]]


@pytest.mark.parametrize(
    ("printed", "status", "value"),
    [
        ("2.50", "matched", 2.5),
        ("25·10⁻¹", "matched", 2.5),
        ("2,5¹", "matched", 2.5),
        ("2,5*", "matched", 2.5),
        ("2,51", "differing", 2.51),
        ("-2,5", "differing", -2.5),
        ("–", "differing", None),
        ("<2,5", "not_found", None),
        ("2,5З", "not_found", None),
        ("2,5-3,0", "not_found", None),
        ("2,5/1,1", "not_found", None),
        ("2,5(3)", "not_found", None),
        ("(2,5)", "not_found", None),
        ("2,5 2,5", "not_found", None),
    ],
)
def test_what_a_cell_holds(printed, status, value):
    found = cell(IDLE + HEADER + SMALL.replace("2,5", printed) + MIDDLE, CO)
    assert (found.status, found.printed) == (status, value)


@pytest.mark.parametrize(
    "label", ["от 1,0 до 1,2 Б", "свыше 1,0\nдо 1,2 Б", "до 1,2 Д", "до 1,2 Б роторный", "до 12 Б", "Б"]
)
def test_a_label_that_says_more_or_less_is_another_row(label):
    assert CO not in check(IDLE + HEADER + MIDDLE + SMALL.replace("до 1,2 Б", label)).summary()["matched"]


@pytest.mark.parametrize(
    "heading",
    [
        "",
        IDLE.replace("на холостом ходу", "при прогреве"),
        IDLE.replace("легковыми", "грузовыми"),
        IDLE.replace("легковыми", "иностранными легковыми"),
        IDLE + "Выпуска после 01.01.94 г.\n",
        IDLE.replace("легковыми автомобилями", "тепловозами"),
        "Выбросы легковых автомобилей на холостом ходу принимаются по табл. 6.\nТаблица 7\n",
        "Выбросы легковых автомобилей на холостом ходу даны в таблице 7.\nТаблица 7\nПробеговые выбросы автобусов\n",
    ],
)
def test_the_right_numbers_under_another_heading_do_not_match(heading):
    assert not counts(heading + HEADER + SMALL + MIDDLE)["matched"]


@pytest.mark.parametrize(
    "heading",
    [
        "Выбросы легковых автомобилей на холостом ходу\nданы в таблице 7.\nТаблица 7\n",
        "Выбросы легковых автомобилей на холостом ходу\nТаблица 7\n",
        "Выбросы легко-\nвых автомобилей на холо-стом ходу\n",
        IDLE.upper(),
    ],
)
def test_what_counts_as_a_heading(heading):
    assert counts(heading + HEADER + SMALL + MIDDLE) == {"matched": 12}


def test_columns_are_taken_in_the_prints_order():
    header = HEADER.replace("СО СН", "СН СО")
    assert counts(IDLE + header + SMALL) == {"matched": 4, "differing": 2}
    assert counts(IDLE + header + SMALL.replace("2,5 0,20", "0,20 2,5")) == {"matched": 6}
    assert not counts(IDLE + "Объем Тип Pb СН NOx SO2 СО\nАИ-93 А-76\n" + SMALL)["matched"]


def test_a_row_that_does_not_fit_the_header_is_reported():
    [table] = check(IDLE + HEADER + MIDDLE + SMALL.replace(" 0,002", "")).tables
    assert len(list(table.cells("matched"))) == 6
    assert table.notes == ("Числа не удалось разнести по столбцам (строка 6). Сверьте эти строки вручную",)


def test_a_heading_over_two_values_matches_neither():
    text = IDLE + "Объем\tТип\tСО\t\tСН\n\t\tлето\tзима\t\nдо 1,2\tБ\t2,5\t3,1\t0,2\n"
    assert [cell.key for cell in check(text).cells("matched")] == [CO.replace("CO", "CH")]


def test_a_row_does_not_inherit_a_label_past_an_unknown_one():
    text = "Выбросы грузовых автомобилей СНГ на холостом ходу\nт\tТип\tCO\tCH\n"
    text += "до 2\tБ¹)\t4,5\t0,4\n20-30\tД\t0,8\t0,2\n"
    assert {cell.key.split("|")[3] for cell in check(text).cells("matched")} == {"petrol"}


@pytest.mark.parametrize("gap", ["\t", " ", "\n"])
def test_a_label_after_its_values_is_not_given_to_the_next_row(gap):
    rows = [["CO", "NOx", "Модель"], ["4,7", "0,7", "АГ"], ["4,6", "0,6", "АМ"]]
    text = "Удельные выбросы при задержке движения\n" + "\n".join(gap.join(row) for row in rows)
    assert "street_idling:city_bus:CO" not in check(text).summary()["matched"]


def test_an_equal_value_in_a_row_that_mostly_differs_is_chance():
    [table] = check(IDLE + HEADER + "до 1,2 Б 2,5 0,3 0,03 0,01 0,006 0,003\n" + MIDDLE).tables
    assert [cell.status for cell in table.rows[0].cells] == ["not_found", *["differing"] * 5]
    assert "Не засчитаны совпадения (1)" in table.notes[0]


def test_a_cell_printed_twice_with_different_values_is_not_found():
    text = IDLE + HEADER + SMALL + IDLE + HEADER + SMALL.replace("2,5", "2,6")
    assert (cell(text, CO).status, counts(text)) == ("not_found", {"matched": 5})


TRUCKS = "Выбросы грузовых автомобилей на холостом ходу\nГрузоподъемность, т CO CH NOx C SO2\n"
FOREIGN_DIESEL = "vehicle_factors:truck|foreign|1|diesel|idle:CO|all"


def foreign_truck(co):
    cells = EDITION.row("vehicle_factors", "truck|foreign|1|diesel|idle").cells
    return (
        TRUCKS + f"до 2 Д {co} " + " ".join(str(cells[f"{p}|all"].value) for p in ("CH", "NOx", "C", "SO2"))
    )


def test_numbers_choose_between_two_tables_that_a_heading_fits():
    assert [table.key for table in check(foreign_truck("0,22")).tables] == [
        "vehicle_factors/truck_foreign_idle"
    ]


def test_an_unamended_print_names_the_amendment():
    found = cell(foreign_truck("0,35"), FOREIGN_DIESEL)
    assert (found.status, found.printed, found.amendment) == ("amended", 0.35, "Дополнения 1999 г., п. 11")


def test_an_amendment_does_not_explain_an_edited_value():
    edition = Edition.from_text("своя", EDITION.as_text())
    cells = edition.row("vehicle_factors", "truck|foreign|1|diesel|idle").cells
    cells["CO|all"] = replace(cells["CO|all"], value=0.3)
    assert cell(foreign_truck("0,22"), FOREIGN_DIESEL, edition).status == "differing"


RAMP = "Коэффициент изменения выброса при движении по пандусу\nТип двигателя CO CH\n"


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("Б 2,0/0,5 2,0/0,5", {"matched": 4}),
        ("Б 2,0\n0,5\n2,0\n0,5", {"matched": 4}),
        ("Б 0,5/2,0 0,5/2,0", {"differing": 4}),
        ("Б 0,5/2,0 0,5/2,0\nВ числителе спуск, в знаменателе подъем", {"matched": 4}),
        ("Б 2,0 2,0", {}),
    ],
)
def test_two_values_in_a_cell(row, expected):
    assert counts(RAMP + row) == expected


def test_values_in_brackets_are_another_table():
    text = "Базовые удельные выбросы машин\nМощность, кВт NOx CO\n0-20 14,4(18,0)* 8,38 (11)\n"
    assert {cell.key: cell.printed for cell in check(text).cells("matched")} == {
        "road_base_factors:0:NOx": 14.4,
        "road_base_factors:0:CO": 8.38,
        "road_russian_factors:0:NOx": 18,
        "road_russian_factors:0:CO": 11,
    }


def test_a_known_misprint_differs_and_is_marked():
    text = (
        "Расход топлива для территориальных зон\nМашины 1 2 3\nБульдозеры мощностью\n132 кВт 13,1 13,4 12,9\n"
    )
    assert counts(text) == {"matched": 3}
    found = cell(text.replace("1 2 3", "1 2 4").replace("12,9", "12,4"), "road_fuel_norms:39:4")
    assert (found.status, found.ours, found.printed, found.misprint) == ("differing", 12.7, 12.4, True)


def test_regions_take_the_zone_before_their_list():
    text = (
        "Территориальные зоны по условиям эксплуатации\n1\tБрянская, Омская области\n3\tРостовская область\n"
    )
    assert {cell.key.split(":")[1]: cell.status for cell in check(text).cells() if cell.printed} == {
        "Брянская область": "matched",
        "Омская область": "differing",
        "Ростовская область": "matched",
    }


def test_a_text_without_our_tables_says_so():
    assert "не найдено ни одной" in check("Договор аренды\n1 2 3").warnings[0]
    assert "Сверьте эту таблицу вручную" in check(IDLE + "1 2 3").warnings[0]


def test_the_book_layout_has_every_cell_once_in_the_books_order():
    book = book_layout(EDITION)
    laid = [key for table in book for row in table.rows for key in row.cells if key]
    ours = [
        cell_key(n, k, c) for n, t in EDITION.tables.items() for k, row in t.rows.items() for c in row.cells
    ]
    assert sorted(laid) == sorted(ours)
    assert [table.number for table in book[:11]] == [f"2.{number}" for number in range(1, 12)]
    assert book[0].columns[:3] == (("CO", "Т"), ("CO", "Х", "БП"), ("CO", "Х", "СП"))
    assert book[0].rows[0].labels == ("до 1,2 л", "Б")


def test_every_declared_print_has_cells():
    declared = {f"{name}/{one['key']}" for name, layout in layouts().items() for one in layout.prints}
    assert {table.key for table in book_layout(EDITION) if table.readable} == declared


def test_the_command(tmp_path):
    (file := tmp_path / "copy").write_bytes((IDLE + HEADER + SMALL.replace("2,5", "2,6")).encode("cp1251"))
    call_command("check_print", file, stdout=(out := io.StringIO()))
    answer = json.loads(out.getvalue())
    assert (len(answer["matched"]), len(answer["not_found"])) == (5, 18)
    assert [(one["cell"], one["ours"], one["printed"]) for one in answer["differing"]] == [(CO, 2.5, 2.6)]
    file.write_bytes(b"\x89PNG")
    with pytest.raises(CommandError, match="Это скан"):
        call_command("check_print", file)


@pytest.mark.parametrize(
    ("unit", "matched"),
    [
        *((unit, 6) for unit in ("г/мин", "г / мин.", "(г/мин)", "граммов в минуту")),
        *((unit, 0) for unit in ("г/с", "мг/мин", "г/км", "кг/ч", "г в час", "г/(мин·кВт)", "г/мин, г/с")),
        *((unit, 0) for unit in ("10⁻³ г/мин", "г/мин·10-3")),
    ],
)
def test_a_stated_unit_must_be_the_cells(unit, matched):
    [table] = check(f"{IDLE}Выброс, {unit}\n{HEADER}{SMALL}").tables
    assert sum(cell.status == "matched" for cell in table.cells()) == matched
    assert any("другая единица" in note for note in table.notes) == (not matched)


@pytest.mark.parametrize(
    "words",
    [
        ", работающими на сжатом природном газе",
        "\nНа сжиженном газе",
        " с нейтрализаторами",
        " в высокогорье",
        ", произведенными вне стран СНГ",
        ", произведенными не в странах СНГ",
    ],
)
def test_a_heading_with_another_condition_is_another_table(words):
    other = f"{IDLE.rstrip()}{words}\n{HEADER}"
    assert counts(other + SMALL) == {}
    assert "такого условия нет" in check(other + SMALL).tables[0].notes[0]
    assert counts(other + SMALL + IDLE + HEADER + MIDDLE) == {"matched": 6}


def test_nitrogen_dioxide_is_not_the_oxides():
    text = IDLE + HEADER.replace("NOx", "NO2") + SMALL
    assert (cell(text, CO.replace("CO", "NOx")).status, counts(text)) == ("not_found", {"matched": 5})
