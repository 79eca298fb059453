import json

import pytest

from methods.core.findings import InputError
from methods.fleet.preview import preview
from methods.fleet.reader import fleet_units, read_fleet
from methods.sheets import read_sheets
from tests.fleet.files import CASES, REFERENCE, as_xlsx
from tests.fleet.lists import previewed


@pytest.mark.parametrize(
    ("name", "heading", "cell", "field", "value"),
    [
        ("ВАЗ-2107", "Объём двигателя", "1568", "displacement_l", 1.568),
        ("ВАЗ-2107", "Объём двигателя, л", "1,568", "displacement_l", 1.568),
        ("ВАЗ-2107", "Рабочий объём, см³", "1,568", "displacement_l", 1.568),
        ("ЗИЛ-130", "Грузоподъёмность, т", "5000 кг", "payload_t", 5),
        ("ПАЗ-3205", "Длина", "7600", "length_m", 7.6),
        ("МТЗ-82", "Мощность двигателя, л.с.", "100", "power_kw", 73.549875),
        ("МТЗ-82", "Мощность, кВт (л.с.)", "66 (90)", "power_kw", 66),
        ("ЗИЛ-130", "Марка топлива", "А-76", "fuel", "petrol"),
        ("ЗИЛ-130", "Топливо", "А-76 этилированный", "fuel", "petrol_a76"),
        ("ЗИЛ-130", "Топливо", "АИ-93 неэтилированный", "fuel", "petrol"),
        ("ЗИЛ-130", "Топливо", "бензин/метан", "fuel", "cng"),
        ("ЗИЛ-130", "Топливо", "газодизель", "engine", "diesel"),
        ("ЗИЛ-130", "Тип двигателя", "электро", "engine", "electric"),
        ("ЗИЛ-130", "Экологический класс", "пятый", "euro", 5),
        ("ЗИЛ-130", "Экокласс", "EURO IV", "euro", 4),
        ("ЗИЛ-130", "Экокласс", "EEV", "euro", 5),
        ("ЗИЛ-130", "Экокласс", "Euro 6d-TEMP", "euro", 6),
        ("ЗИЛ-130", "Место хранения", "Гараж № 2", "place", "Гараж № 2"),
        ("ЗИЛ-130", "Дата выпуска", "15.03.1988", "year", 1988),
        ("ЗИЛ-130", "Количество мест", "3", "count", 1),
        ("ЗИЛ-130", "Кол-во", "3 шт.", "count", 3),
        ("ВАЗ-2107", "Год выпуска", "2010", "engine", "injection"),
        ("Toyota Camry", "Страна", "Россия", "made", "assembled"),
        ("Toyota 8FD15", "Тип", "погрузчик", "kind", "forklift"),
    ],
)
def test_cell(name, heading, cell, field, value):
    [unit] = fleet_units(previewed(f"Марка;{heading}", f"{name};{cell}"))
    assert getattr(unit, field) == pytest.approx(value)


@pytest.mark.parametrize(
    ("name", "heading", "cell", "cause"),
    [
        ("МТЗ-82", "Мощность", "81", "кВт или л.с."),
        ("ЗИЛ-130", "Грузоподъёмность, т", "6000", "вне пределов"),
        ("ЗИЛ-130", "Грузоподъёмность, т", "04.май", "в дату"),
        ("ЗИЛ-130", "Топливо", "бензин/газ", "метан или пропан"),
        ("ЗИЛ-130", "Страна", "Атлантида", "Атлантида"),
        ("ЗИЛ-130", "Количество", "2,5", "целое"),
        ("ЗИЛ-130", "Топливо", "#ССЫЛКА!", "столбец «Топливо».*ошибка формулы"),
        ("ЗИЛ-130", "Тип", "#Н/Д", "столбец «Тип».*ошибка формулы"),
        ("ЗИЛ-130", "Год выпуска", "96", "четырёх цифр"),
    ],
)
def test_catalogue_never_covers_an_unreadable_cell(name, heading, cell, cause):
    with pytest.raises(InputError, match=f"Строка 2, «{name}».*{cause}"):
        fleet_units(previewed(f"Марка;{heading}", f"{name};{cell}"))


def test_guesses_and_skipped_rows_are_listed():
    result = preview(read_sheets((CASES / "accountant.csv").read_bytes()), REFERENCE)
    assert json.loads(json.dumps(result)) == result
    skipped = [(row["row"], row["why"]) for row in result["skipped"]]
    assert skipped == [(1, "title"), (3, "header"), (4, "column_numbers"), (12, "total")]
    assert [row["unit"]["guessed"] for row in result["rows"]] == [[], [], [], [], [], ["engine"]]
    assert result["warnings"] == []


def test_two_row_header_sections_trailers_and_totals():
    result = previewed(
        "Марка;Страна;Двигатель;;;Длина;Выездов;",
        ";;модель;топливо;мощность, кВт;м;в сутки;в час",
        "Автобусы",
        "Опытный А-1;РФ;Х-740;ДТ;;9;3;1",
        "Прицепы",
        "СЗАП-8357;РФ",
        "Итого: 5 ед.",
        "Главный механик;;________",
    )
    [unit] = fleet_units(result)
    assert (unit.name, unit.kind, unit.length_m, unit.per_day, unit.peak) == ("Опытный А-1", "bus", 9, 3, 1)
    assert unit.guessed == ["kind"]
    assert result["warnings"] == [
        "Строка 6 («СЗАП-8357») пропущена — прицеп: двигателя нет",
        "Строка 7: в итоге указано 5, а по строкам выходит 2",
    ]


def test_every_unclassed_row_is_listed_until_it_is_mended():
    lines = ("Марка;Кол-во", "Шасси Х-1", "Экскаватор", ";4", "ЗИЛ-130;2")
    with pytest.raises(InputError) as refusal:
        fleet_units(previewed(*lines))
    assert [finding.path[1] for finding in refusal.value.findings] == [2, 3, 4]
    fixes = {2: {"name": "ЗИЛ 130"}, "3": {"power_kw": 70, "chassis": "tracked"}, 4: {"skip": True}}
    units = fleet_units(previewed(*lines, fixes=fixes))
    assert [(unit.kind, unit.count) for unit in units] == [("truck", 3), ("machine", 1)]


def test_bad_fix_is_a_finding_at_its_field():
    result = previewed("Марка", "ЗИЛ-130", fixes={2: {"year": "давно", "kind": []}})
    assert {finding["path"][0] for finding in result["rows"][0]["findings"]} == {"year", "kind"}
    assert not result["ready"]


def test_user_maps_a_list_without_a_header():
    assert "Не найден столбец" in previewed("МТЗ-82;100;3")["problems"][0]
    [unit] = fleet_units(previewed("МТЗ-82;100;3", mapping={"columns": ["name", "power_hp", "count"]}))
    assert (unit.count, unit.power_kw) == (3, pytest.approx(73.55, abs=0.01))


@pytest.mark.parametrize(
    "mapping", [{"sheet": 1}, {"header_row": 9}, {"columns": ["colour"]}, {"sheet": "a"}]
)
def test_bad_mapping_is_refused(mapping):
    with pytest.raises(InputError):
        previewed("Марка", "ЗИЛ-130", mapping=mapping)


def test_other_sheets_are_named_and_can_be_chosen():
    content = as_xlsx([["Справка"]], [["Марка"], ["ЗИЛ-130"]], [["Марка"], ["МТЗ-82"]])
    assert "«Sheet3» не прочитан, хотя похож" in read_fleet(content, REFERENCE)["warnings"][1]
    assert preview(read_sheets(content), REFERENCE, mapping={"sheet": 2})["rows"][0]["model"] == "МТЗ-82"


def test_same_model_in_two_classes_stays_apart():
    units = fleet_units(previewed("Марка;Год", "МАЗ-5551;2005", "МАЗ 5551;2006", "maz-5551;1999"))
    assert [(unit.year, unit.count) for unit in units] == [(2005, 2), (2006, 1)]
