"""A network's spreadsheet, with no database."""

import io

import openpyxl
import pytest

from methods.core.builtin import builtin_edition
from methods.core.conditions import conditions_of
from methods.core.findings import InputError
from methods.core.inventory import header_of
from methods.core.inventory_file import site_key
from methods.schemes.streets.inputs import Flow, StreetInputs, vehicle_types
from methods.sheets import read_pasted, read_sheets
from methods.traffic.columns import COLUMNS
from methods.traffic.header import meaning_of
from methods.traffic.plan import plan_network
from methods.traffic.template import network_template
from tests.cases import load_case
from tests.fleet.files import sample
from tests.streets.sheets import EXAMPLE, SECTION_HEADINGS, pasted, without
from tests.support import driveway, inventory_of

CONDITIONS = conditions_of(header_of(inventory_of()), builtin_edition())
FLOW = {
    **{"name": "к центру", "simultaneous": True, "gradation": 2, "vehicles_per_hour": 800},
    **{
        "peak_per_hour": 1150,
        "hours_per_day": 12,
        "speed_kmh": 35,
        "stops": 0.5,
        "stop_speed_change_kmh": 50,
    },
    **{"delay_minutes": 0.4, "gradient_percent": 2, "parked": 20, "arrivals_per_day": 60},
    "mix_percent": {"cars": 85, "trucks": 10, "buses": 5},
}
INPUTS = {"length_km": 0.6, "surface": "satisfactory", "month": 1, "days": 31, "groups": [FLOW]}
ENTRY = {"number": 1, "name": "ул. Примерная", "scheme": "street", "inputs": INPUTS}


def plan(source, *present):
    sheets = read_sheets(source) if isinstance(source, bytes) else [read_pasted(source)]
    return plan_network(sheets, {site_key(entry): entry for entry in present}, CONDITIONS)


def entries(source, *present):
    return [step.entry for step in plan(source, *present).steps]


def faults(source, *present):
    with pytest.raises(InputError) as refusal:
        plan(source, *present)
    return str(refusal.value).split("\n")


def test_each_heading_of_the_template_means_its_own_column():
    assert [meaning_of(column.heading) for column in COLUMNS] == [column.name for column in COLUMNS]


def test_the_columns_keep_up_with_the_scheme():
    fields = {*StreetInputs.model_fields, *Flow.model_fields, *vehicle_types(CONDITIONS)}
    assert fields - {c.name for c in COLUMNS} == {
        "groups",
        "mix_percent",
        "id",
        "fleet_id",
        "comment",
        "local_shares",
    }


@pytest.mark.parametrize(
    "row",
    [
        EXAMPLE,
        dict(reversed(EXAMPLE.items())),
        {heading.upper(): value for heading, value in EXAMPLE.items()},
        EXAMPLE | {"Месяц": "1", "Покрытие": "Удовл.", "Градация": "МТС-2", "№ участка": "0001"},
        EXAMPLE | {"Интенсивность в пик, авт./ч": "1 150", "Уклон, %": "+2%", "Длина, км": "0.600"},
        EXAMPLE | {"Легковые, %": "0,85", "Грузовые, %": "0,1", "Автобусы, %": "0,05"},
        without(EXAMPLE, "Градация") | {"Остальные, %": "0", "Мотоциклы, %": "—"},
        without(EXAMPLE, "Длина, км", "Задержка, мин") | {"Протяжённость, м": "600", "Задержка, с": "24"},
    ],
)
def test_a_row_as_people_write_it(row):
    assert entries(pasted(row)) == [ENTRY]


def test_titles_totals_and_unknown_columns_are_passed_over_and_named():
    head, line = pasted(EXAMPLE | {"Кто считал": "пост 3"}).splitlines()
    numbers = "\t".join(map(str, range(1, 23)))
    found = plan("\n".join(["Обследование улиц", "", head, numbers, line, "Итого\t\t0,6"]))
    assert [step.entry for step in found.steps] == [ENTRY]
    assert list(map(str, found.warnings)) == [
        "Не распознан и не читается столбец V «Кто считал»",
        "Строка 6: «Итого» — не поток, строка пропущена",
    ]


def test_a_header_of_two_tiers():
    head, line = pasted(EXAMPLE).splitlines()
    upper = head.replace("Легковые, %\tГрузовые, %\tАвтобусы, %", "Состав потока, %\t\t")
    assert entries("\n".join([upper, "\t" * 16 + "легковые\tгрузовые\tавтобусы", line])) == [ENTRY]


def test_a_row_of_units_belongs_to_the_header():
    row = without(EXAMPLE, "Длина, км", "Задержка, мин") | {"Длина": "600", "Задержка": "24"}
    assert entries(pasted(dict.fromkeys(row, "") | {"Длина": "м", "Задержка": "с"}, row)) == [ENTRY]


def test_flows_gather_into_sections_and_variants_stay_apart():
    back = without(EXAMPLE, *SECTION_HEADINGS) | {"Поток": "из центра", "Одновременно": "нет"}
    found = entries(pasted(EXAMPLE, back, EXAMPLE | {"Вариант": "2"}, EXAMPLE | {"Поток": "ночью"}))
    flows = {site_key(e): [(g["name"], g["simultaneous"]) for g in e["inputs"]["groups"]] for e in found}
    assert flows == {
        (1, 1, 1, 1): [("к центру", True), ("из центра", False), ("ночью", True)],
        (1, 1, 1, 2): [("к центру", True)],
    }


def test_every_bad_cell_is_listed_once_with_its_row_and_column():
    rows = [
        EXAMPLE | {"Длина, км": "далеко", "Скорость, км/ч": "-5", "Автобусы, %": "4"},
        EXAMPLE | {"№ участка": "2", "Время в сутки, ч": "", "Задержка, мин": "01.май", "Легковые, %": "x"},
        EXAMPLE | {"№ участка": "2", "Период, сут": "30", "Средняя интенсивность, авт./ч": "1,200"},
        EXAMPLE | {"№ участка": "", "Участок": "Без номера", "Покрытие": "ямы"},
        EXAMPLE | {"№ участка": "6001", "Период, сут": "32"},
    ]
    expected = [
        "Строка 2, столбец C «Длина, км»: нужно число",
        "Строка 2, столбец L «Скорость, км/ч»: не может быть меньше 0",
        "Строка 2, столбец Q «Легковые, %»: состав потока: доли должны давать в сумме 100 %, а дают 99 %",
        "Строка 3, столбец K «Время в сутки, ч»: не заполнено",
        "Строка 3, столбец O «Задержка, мин»: вместо числа дата",
        "Строка 3, столбец Q «Легковые, %»: нужно число",
        "Строка 4, столбец F «Период, сут»: у этого же участка в строке 3 указано другое",
        "Строка 4, столбец I «Средняя интенсивность, авт./ч»: «1,200» можно понять как",
        "Строка 5, столбец A «№ участка»: не заполнено",
        "Строка 5, столбец D «Покрытие»: непонятное значение",
        "Строка 6, столбец A «№ участка»: номер 6001 занят участком «Проезд»",
        "Строка 6, столбец F «Период, сут»: январь 2026 года: дней в месяце 31",
    ]
    found = faults(pasted(*rows), driveway())
    assert [line[: len(start)] for line, start in zip(found, expected, strict=True)] == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1\t2\t3", "Не найдена строка заголовков"),
        (pasted(EXAMPLE).splitlines()[0], "нет ни одного участка"),
        (pasted(without(EXAMPLE, "Скорость, км/ч")), "Нет столбца «Скорость, км/ч»"),
        (pasted(EXAMPLE | {"Длина, м": "600"}), "оставьте один"),
        (
            pasted(EXAMPLE).replace("Средняя интенсивность, авт./ч", "Интенсивность, авт./сут"),
            "Нет столбца «Средняя",
        ),
        (
            pasted(without(EXAMPLE, "Градация", "Грузовые, %", "Автобусы, %") | {"Легковые, %": 100}),
            "укажите 1, 2 или 3",
        ),
        (pasted(EXAMPLE | {"Градация": "3"}), "в градации МТС-3 нет типа"),
    ],
)
def test_a_sheet_that_cannot_be_used_says_why(text, message):
    assert message in faults(text)[0]


def test_a_thousand_kilometres_is_not_a_reading_of_a_length():
    assert entries(pasted(EXAMPLE | {"Длина, км": "1,250"}))[0]["inputs"]["length_km"] == 1.25


def test_a_gradient_given_as_a_fraction_is_doubted():
    assert [found.code for found in plan(pasted(EXAMPLE | {"Уклон, %": "0,02"})).warnings] == [
        "gradient_is_tiny"
    ]


def test_a_replaced_section_keeps_what_the_sheet_has_no_column_for():
    own = {
        "id": "f1",
        "comment": "учёт",
        "local_shares": {"percent": {"cars": {"car_petrol": 100}}, "source": "ГАИ"},
    }
    old = ENTRY | {"id": "s1", "stationary": True, "inputs": INPUTS | {"groups": [FLOW | own]}}
    (step,) = plan(pasted(EXAMPLE | {"Скорость, км/ч": "50"}), old).steps
    assert step.action == "replace"
    assert step.entry == old | {"inputs": INPUTS | {"groups": [FLOW | own | {"speed_kmh": 50}]}}
    assert [found.code for found in plan(pasted(EXAMPLE | {"Поток": "иной"}), old).warnings] == [
        "local_shares_lost"
    ]


def test_the_template_reads_back_as_the_same_sections():
    names = ("=1+1", "<r>x</r>", "007", "Итоговая улица")
    sites = [
        *load_case("street")["sites"],
        *(ENTRY | {"number": 900, "shop": shop, "name": name} for shop, name in enumerate(names)),
        ENTRY | {"variant": 2, "inputs": INPUTS | {"groups": []}},
    ]
    content = network_template(sites, CONDITIONS)
    assert [step.action for step in plan(content, *sites).steps] == ["keep"] * len(sites)
    assert [(e["name"], StreetInputs(**e["inputs"])) for e in entries(content)] == [
        (site["name"], StreetInputs(**site["inputs"])) for site in sites
    ]
    assert "f" not in {
        cell.data_type for row in openpyxl.load_workbook(io.BytesIO(content)).active for cell in row
    }


def test_a_draft_goes_into_the_template_as_it_was_typed():
    draft = ENTRY | {
        "inputs": {
            "length_km": "около 1",
            "month": [1],
            "days": 10**400,
            "groups": [{"name": "а", "mix_percent": 5}],
        }
    }
    assert "нужно число, а указано «около 1»" in faults(network_template([draft], CONDITIONS))[0]


def workbook(rows, *merges, percent=()):
    book = openpyxl.Workbook()
    for line in pasted(*rows).splitlines():
        book.active.append([text or None for text in line.split("\t")])
    for cells in merges:
        book.active.merge_cells(cells)
    for address, value in dict(percent).items():
        book.active[address], book.active[address].number_format = value, "0%"
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def test_cells_merged_down_hold_for_every_flow():
    [entry] = entries(sample("street-merged-down.xlsx"))
    flows = [(g["stops"], g["delay_minutes"], g["gradient_percent"]) for g in entry["inputs"]["groups"]]
    assert flows == [(2, 1.5, 4)] * 2


def test_a_flow_and_a_header_that_are_two_rows_high_are_read_once():
    columns = "ABCDEFGHIJKLMNOPQRSTU"
    merges = [f"{column}{row}:{column}{row + 1}" for column in columns for row in (1, 3)]
    found = plan(workbook([dict.fromkeys(EXAMPLE, ""), EXAMPLE, {"Кто считал": "пост 3"}], *merges))
    assert [step.entry for step in found.steps] == [ENTRY]
    assert [each.code for each in found.warnings] == ["column_not_read"]


def test_a_header_of_two_tiers_with_merged_cells():
    shares = {"Легковые, %": "легковые", "Грузовые, %": "грузовые", "Автобусы, %": "автобусы"}
    merges = [f"{column}1:{column}2" for column in "ABCDEFGHIJKLMNOPTU"]
    book = openpyxl.load_workbook(
        io.BytesIO(workbook([dict.fromkeys(EXAMPLE, "") | shares, EXAMPLE], *merges))
    )
    book.active.merge_cells("Q1:S1")
    book.active["Q1"] = "Состав потока, %"
    book.save(content := io.BytesIO())
    found = plan(content.getvalue())
    assert ([step.entry for step in found.steps], found.warnings) == ([ENTRY], [])


def test_merged_counts_of_vehicles_are_not_doubled():
    rows = [EXAMPLE, EXAMPLE | {"Поток": "из центра"}]
    found = plan(workbook(rows, "A2:A3", "T2:T3", "U2:U3"))
    back = without(FLOW, "parked", "arrivals_per_day") | {"name": "из центра"}
    assert found.steps[0].entry["inputs"]["groups"] == [FLOW, back]
    assert [each.code for each in found.warnings] == ["merged_counted_once"] * 2
    [fault] = faults(workbook(rows, "I2:I3"))
    assert fault.startswith("Строка 3, столбец I «Средняя интенсивность, авт./ч»: ячейка объединена")


def test_a_flow_merged_over_two_sections_is_in_each():
    merges = [f"{column}2:{column}3" for column in "BCDEFGHIJKLMNOPQRSTU"]
    assert entries(workbook([EXAMPLE, {"№ участка": "2"}], *merges)) == [ENTRY, ENTRY | {"number": 2}]


def test_flows_under_a_merged_number_stay_in_its_variant():
    [entry] = entries(workbook([EXAMPLE | {"Вариант": "2"}, EXAMPLE | {"Поток": "из центра"}], "A2:A3"))
    assert (entry["variant"], len(entry["inputs"]["groups"])) == (2, 2)


def test_error_values_are_refused_by_row_and_column():
    assert [line.partition(". ")[0] for line in faults(sample("street-percent-and-errors.xlsx"))] == [
        "Строка 4, столбец H «Остановок на автомобиль»: в ячейке ошибка формулы «#DIV/0!»",
        "Строка 4, столбец I «Задержка, мин»: в ячейке ошибка формулы «#REF!»",
    ]


@pytest.mark.parametrize("heading", EXAMPLE)
def test_a_faulty_cell_is_refused_in_every_column_that_is_read(heading):
    [fault] = faults(pasted(EXAMPLE | {heading: "#Н/Д"}))
    assert f"«{heading}»: в ячейке ошибка формулы «#Н/Д»" in fault


def test_a_lone_faulty_cell_is_no_caption_and_a_merged_one_is_reported_once():
    assert "Строка 3, столбец O" in faults(pasted(EXAMPLE, {"Задержка, мин": "#REF!"}))[0]
    [fault] = faults(workbook([EXAMPLE | {"Задержка, мин": "=1+1"}, EXAMPLE], "O2:O3"))
    assert fault.startswith("Строка 2, столбец O «Задержка, мин»: в ячейке формула")


def test_faulty_cells_that_are_not_read_block_nothing():
    total = {"№ участка": "Итого", "Длина, км": "#REF!"}
    assert entries(pasted(EXAMPLE | {"Проверка": "#REF!"}, {"Проверка": "#REF!"}, total)) == [ENTRY]


def test_cells_in_percent_format_are_read_as_shown():
    found = plan(workbook([EXAMPLE], percent={"P2": 0.02, "Q2": 0.85, "R2": 0.1}))
    assert ([step.entry for step in found.steps], found.warnings) == ([ENTRY], [])


def test_a_percent_format_is_refused_where_the_unit_is_another():
    per_mille = without(EXAMPLE, "Уклон, %") | {"Уклон, ‰": ""}
    found = faults(workbook([per_mille], percent={"O2": 0.02, "U2": 0.2}))
    assert [line.partition(", а ")[0] for line in found] == [
        "Строка 2, столбец O «Задержка, мин»: у ячейки процентный формат (2%)",
        "Строка 2, столбец U «Уклон, ‰»: у ячейки процентный формат (20%)",
    ]
