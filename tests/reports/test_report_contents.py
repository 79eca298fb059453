"""What the calculation report says, and in what order."""

from dataclasses import replace

from methods.core.builtin import towns
from reports.documents.calculation.parts import Calculation
from reports.documents.options import ExportOptions
from reports.writers.blocks import Equations, Facts, Heading, Paragraph, Table
from tests.cases import load_case
from tests.reports.test_report import assert_lines_hold, blocks_of, dossier, driveways, one_site, plain


def facts_of(file):
    return dict(pair for block in blocks_of(file, Facts, formulas=False) for pair in block.pairs)


def headings_of(file):
    return [heading.text for heading in blocks_of(file, Heading, formulas=False) if heading.level <= 2]


def test_totals_come_first_and_sites_go_by_number():
    titles = headings_of(driveways({"number": 6001, "name": "А"}, {"number": 2, "name": "Б"}))
    assert titles.index("2. Итоги") < titles.index("Участок 0002 Б") < titles.index("Участок 6001 А")


def test_line_by_line_is_an_option():
    blocks = blocks_of(driveways({}), Equations | Table, line_by_line=True, coefficients=False)
    assert_lines_hold([line for block in blocks if isinstance(block, Equations) for line, _ in block.lines])
    assert not any("Подстановка" in block.head[0] for block in blocks if isinstance(block, Table))


def test_an_outlet_has_its_height_flow_and_speed():
    outlet = {"height_m": 6, "mouth_length_m": 0.5, "mouth_width_m": 0.4, "flow_m3_s": 0.9}
    said = facts_of(driveways({"outlet": outlet}))["Параметры источника"].replace("\u00a0", " ")
    assert {"высота 6 м", "расход ГВС 0,9 м³/с", "скорость ГВС 4,5 м/с"} <= set(said.split("; "))


def test_a_default_climate_is_named_as_one_and_a_certificate_is_cited():
    manual = next(town["source"] for town in towns().values() if "АТП-Эколог" in town["source"])
    file, label = driveways({}), "Источник данных о климате"
    file["climate"]["source"] = manual
    assert facts_of(file)[label] == "значения программы по умолчанию; справка о климате не указана"
    file["climate"]["source"] = "Справка ЦГМС № 12"
    assert facts_of(file)[label] == "Справка ЦГМС № 12"


def test_a_method_is_listed_once_whatever_amendments_its_schemes_follow():
    file = one_site("parking")
    file["sites"].append(load_case("welding")["sites"][0] | {"number": 77})
    [method] = Calculation(dossier(file), ExportOptions()).methods()
    assert "25.04.2013" in method.text


def test_no_web_address_or_fields_key_is_printed():
    source = dossier(one_site("boiler"))
    assert any("https:" in cell["source"] for cell in source.trace(0)["cells"].values())
    warning = {"site": None, "place": "Поле «Класс» (vehicle)", "message": "проверьте"}
    source = replace(source, results=source.results | {"warnings": [warning]})
    text = " ".join(paragraph.text for paragraph in blocks_of(source, Paragraph))
    assert "Поле «Класс»: проверьте" in text
    assert "http" not in text


def test_a_street_among_other_sites_is_a_part_of_the_depots_report():
    file = driveways({"number": 77})
    file["sites"].append(load_case("street")["sites"][0])
    titles = headings_of(file)
    assert {"2. Итоги", "Заключение по улично-дорожной сети"} <= set(titles)
    assert "6. Заключение" not in titles


def test_a_variant_has_its_changed_input_and_its_percentage():
    file = driveways({}, {"variant": 2})
    inputs = file["sites"][1]["inputs"]
    file["sites"][1]["inputs"] = inputs | {"length_km": inputs["length_km"] / 2}
    tables = {table.head[0][0]: table for table in reversed(blocks_of(file, Table, formulas=False))}
    assert plain(tables["Участок"].rows[0])[-1] == "−50,0"
    [(label, own, first)] = tables["Что изменено"].rows
    assert label.endswith(", км")
    assert 2 * float(own.replace(",", ".")) == float(first.replace(",", "."))
