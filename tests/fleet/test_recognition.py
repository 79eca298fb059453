"""Names as lists spell them. The expected classes are model-labelled, from the makers' usual figures."""

import pytest

from methods.fleet.recognition.labels import read_label
from tests.fleet.lists import asked, previewed, short_class


def only_row(name, kind="", year=2019):
    result = previewed("Наименование\tТип\tГод выпуска", f"{name}\t{kind}\t{year}")
    assert len(result["rows"]) == 1, result["skipped"]
    return result["rows"][0], result


@pytest.mark.parametrize(
    ("name", "kind", "expected"),
    [
        # Makes in either alphabet, mistyped, or by sound.
        ("Шакман SX3258DR384", "", "truck foreign 5 diesel"),
        ("Форд Транзит", "микроавтобус", "bus foreign 2 diesel"),
        ("Volksvagen Polo", "", "car foreign 2 petrol"),
        ("Лада 2107", "", "car cis 2 petrol"),
        # Indexes of models that the catalogue lacks.
        ("УАЗ-220695", "", "bus cis 1 petrol"),
        ("Волжанин-5299", "", "bus foreign 4 diesel"),
        ("ZZ3259N384", "", "truck foreign 5 diesel"),
        ("Dongfeng DFH1185", "", "truck foreign 4 diesel"),
        ("Yutong ZK6876", "", "bus foreign 3 diesel"),
        ("Yutong ZK6125", "", "bus foreign 4 diesel"),
        ("MAN TGL 7.150", "бортовой", "truck foreign 2 diesel"),
        # A machine's number.
        ("Cat 320", "", "tracked 5"),
        ("PC200-8", "", "tracked 5"),
        ("XE215C", "экскаватор", "tracked 5"),
        ("LW500FN", "", "wheeled 6"),
        ("Hitachi ZX225", "", "tracked 5"),
        ("Noname NE140W", "экскаватор", "wheeled 4"),
        ("Noname 933", "фронтальный погрузчик", "wheeled 4"),
        ("Maximal FD45", "погрузчик", "truck foreign 2 diesel"),
        # What the row says.
        ("Howo 35", "самосвал", "truck foreign 5 diesel"),
        ("Isuzu г/п 7 т", "фургон", "truck foreign 3 diesel"),
        ("Пежо 19 мест", "", "bus foreign 2 diesel"),
        ("Скания 49 мест", "автобус", "bus foreign 4 diesel"),
        ("Автобус Ютонг 12,4 м", "", "bus foreign 4 diesel"),
        ("Toyota Camry 3.6", "", "car foreign 4 petrol"),
        ("Бульдозер опытный 400 л.с.", "", "tracked 7"),
        ("Электромобиль Evolute i-Pro", "", "car foreign 1 electric"),
        ("Косилка самоходная 75 л.с.", "", "wheeled 3"),
        # A special body is classed by its chassis.
        ("Автокран 32 т на шасси КамАЗ-43118", "", "truck foreign 4 diesel"),
        ("КамАЗ-43114", "автобус", "truck foreign 3 diesel"),
        ("Буровая установка на шасси Урал-4320", "", "truck foreign 3 diesel"),
        ("Компрессор на шасси КамАЗ-43118", "", "truck foreign 4 diesel"),
        ("Поливомоечная машина на базе МТЗ-82", "", "wheeled 3"),
        ("Трактор МТЗ-82 с прицепом", "", "wheeled 3"),
        ("ГАЗ-3302, кузов 4 м", "", "truck cis 1 petrol"),
        ("Экскаватор JCB 3CX с гидромолотом", "", "wheeled 4"),
    ],
)
def test_class_by_name(name, kind, expected):
    assert short_class(only_row(name, kind)[0]) == expected


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (("Марка;Разрешённая макс. масса, кг;Масса без нагрузки, кг", "КамАЗ-65115;16000;9000"), 7),
        (("Марка;Грузоподъёмность, т;Полная масса, т;Снаряжённая масса, т", "КамАЗ-65115;12;16;9"), 12),
        # A crane weighs nearly its gross mass, and lifts more than its chassis carries.
        (("Марка;Полная масса, кг;Масса без нагрузки, кг", "Автокран КамАЗ-43118;21000;20800"), 10),
        (("Марка;Тип;Грузоподъёмность, т", "КамАЗ-43118;автокран;25"), 10),
        (("Марка;Тип;Грузоподъёмность, кг", "КамАЗ-43118;автовышка;250"), 10),
    ],
)
def test_payload(lines, expected):
    assert previewed(*lines)["rows"][0]["unit"]["payload_t"] == expected


@pytest.mark.parametrize(
    ("name", "origin"),
    [("КамАЗ-43118-3027-50", "foreign"), ("МАЗ-5551А2", "foreign"), ("КамАЗ-43118", "cis")],
)
def test_a_suffix_outranks_the_year(name, origin):
    assert only_row(name, year=2005)[0]["class"]["vehicle"]["origin"] == origin


@pytest.mark.parametrize(
    ("name", "kind", "why"),
    [
        ("МАЗ-975830", "", "trailer"),
        ("Schmitz SKO 24", "рефрижератор", "trailer"),
        ("Самосвальный полуприцеп", "", "trailer"),
        ("Щётка для МТЗ-82", "", "attachment"),
        ("Утеплитель капота к КамАЗ-65115", "", "attachment"),
        ("Двигатель КамАЗ-740", "", "attachment"),
        ("Дискатор под К-700", "", "attachment"),
        ("Агрегат сварочный на колёсах", "", "equipment"),
        ("Косилка навесная", "", "attachment"),
        ("Генератор Cat 3406", "", "equipment"),
        ("Мачта осветительная Fenix", "", "equipment"),
        ("Погрузчик XCMG XC968-EV", "", "electric_machine"),
    ],
)
def test_no_vehicle(name, kind, why):
    result = previewed("Наименование\tТип", f"{name}\t{kind}", "ЗИЛ-130\t")
    assert [(row["row"], row["why"]) for row in result["skipped"]] == [(1, "header"), (2, why)]
    assert (result["ready"], len(result["warnings"])) == (True, 1)


@pytest.mark.parametrize(
    ("name", "kind", "field"),
    [
        ("Hyundai R1400", "экскаватор", "power_kw"),
        ("Scania G999", "седельный тягач", "payload_t"),
        ("Ford Transit", "", "kind"),
        ("ПФ-1 на МТЗ-82", "", "skip"),
        ("Volvo EW205", "гидромолот", "skip"),
    ],
)
def test_a_class_that_may_be_wrong_is_never_shown_as_sure(name, kind, field):
    assert field in [question["field"] for question in asked(only_row(name, kind)[1], "doubt")]


@pytest.mark.parametrize(
    ("text", "name", "plate"),
    [
        ("Ford Transit К701МН116", "Ford Transit", "k701mh116"),
        ("А 123 ВС 77 - (Kia Rio)", "Kia Rio", "a123bc77"),
        ("МТЗ-82 г/н 1234 АВ 16 инв. № 00-17", "МТЗ-82", "1234ab16"),
        ("Kia Rio (VIN: Z94CB41AAGR123456)", "Kia Rio", ""),
        ("КС 3577 33", "КС 3577 33", ""),
        ("Кировец К-701", "Кировец К-701", ""),
        ("Howo ZZ3317V3867E1C", "Howo ZZ3317V3867E1C", ""),
    ],
)
def test_label(text, name, plate):
    assert read_label(text)[:2] == (name, plate)
