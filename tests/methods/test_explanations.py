import copy
import json

import pytest

from methods.core.builtin import builtin_edition
from methods.explaining.dossier import dossier_from_file
from methods.explaining.expressions import evaluate
from methods.explaining.worksheet import worksheet
from methods.samples import sample_inventory
from tests.calculator import evaluate_line
from tests.cases import case_names, close_to, load_case
from tests.methods import files


def dossier(file):
    return dossier_from_file(file, builtin_edition())


def assert_lines_add_up(trace):
    lines = [line for section in worksheet(trace).sections for line in section.lines]
    for line in lines:
        assert evaluate_line(line.numbers) == pytest.approx(evaluate_line(line.result), rel=3e-6, abs=0), line
    return lines


def replayed(trace, changes):
    values = []
    for node in trace["nodes"]:
        if node["kind"] == "step":
            values.append(evaluate(node["expression"], values))
        else:
            values.append(changes.get(tuple(node.get("path", ())), node["value"]))
    return values


@pytest.mark.parametrize("name", case_names())
def test_every_shown_line_gives_its_shown_result(name):
    case = dossier(load_case(name))
    lines = 0
    for position, expected in enumerate(load_case(f"{name}.expected")["sites"]):
        trace = json.loads(json.dumps(case.trace(position)))
        lines += len(assert_lines_add_up(trace))
        values = replayed(trace, {})
        assert sorted(trace["emissions"]) == sorted(expected["emissions"])
        for substance, figures in expected["emissions"].items():
            for figure, wanted in figures.items():
                node = trace["emissions"][substance][figure]
                assert (None if node is None else values[node]) == close_to(wanted)
    assert lines


def test_changing_a_count_in_the_trace_moves_the_worst_month():
    file = load_case("driveway", "published")
    group = file["sites"][0]["inputs"]["groups"][0]
    group["peak"] = [2] + [1] * 11
    trace = dossier(file).trace(0)
    assert trace["emissions"]["0301"]["worst_month"] == 1

    values = replayed(trace, {("inputs", "groups", 0, "peak", 3): 9})
    by_hand = 0.6 * 0.1 * 9 / 1200
    assert values[trace["emissions"]["0301"]["max_g_s"]] == pytest.approx(by_hand)

    changed = copy.deepcopy(trace)
    for node, value in zip(changed["nodes"], values, strict=True):
        node["value"] = value
    assert_lines_add_up(changed)

    group["peak"][3] = 9
    site = dossier(file).results["sites"][0]
    assert (site["worst_months"]["0301"], site["emissions"]["0301"]["max_g_s"]) == (4, pytest.approx(by_hand))


def test_a_coefficient_names_its_cell_and_basis():
    trace = dossier(load_case("driveway", "published")).trace(0)
    cell = trace["cells"]["vehicle_factors:bus|cis|1|petrol|run:NOx|cold"]
    assert (cell["value"], cell["unit"], cell["printed_table"], cell["basis"]) == (
        0.6,
        "г/км",
        "2.14",
        "witnessed",
    )
    assert cell["row_title"] == "автобус, СНГ, особо малый (до 5,5 м), бензин, пробег"


def test_months_with_equal_numbers_share_a_line():
    file = load_case("driveway", "published")
    file["sites"][0]["inputs"]["groups"][0]["peak"] = [1, 1, 2, 1, 1, 1] + [0] * 6
    trace = dossier(file).trace(0)
    sheet = worksheet(trace, [trace["emissions"]["0301"]["max_g_s"]])
    rates = [line for section in sheet.sections for line in section.lines if line.formula["symbol"] == "G_гр"]
    assert [line.when for line in rates] == ["янв–фев, апр–июн", "мар"]


def test_a_street_names_the_model_of_each_line():
    sheet = worksheet(files.trace(files.site("street")))
    [section] = [section for section in sheet.sections if section.group == 0 and "0337" in section.subtitle]
    by_model = {line.when: line.result for line in section.lines if line.formula["symbol"] == "b_j"}
    assert list(by_model) == ["М", "ЛБ", "ЛД"]
    assert by_model["ЛБ"] == "9,1"


def test_a_trace_gives_the_same_figures_and_months_as_the_results():
    case = dossier(sample_inventory(25, 4))
    for position, site in enumerate(case.results["sites"]):
        trace = case.trace(position)
        for substance, shown in trace["emissions"].items():
            figures = {name: trace["nodes"][shown[name]]["value"] for name in ("max_g_s", "gross_t")}
            assert figures == pytest.approx(site["emissions"][substance], rel=1e-12)
            assert shown["worst_month"] == site["worst_months"].get(substance)


def test_a_trace_lists_only_the_cells_that_its_figures_rest_on():
    cells = dossier(load_case("driveway", "published")).trace(0)["cells"].values()
    factors = {
        f"{cell['row'].rpartition('|')[2]} {cell['column']}" for cell in cells if cell["table"] != "constants"
    }
    assert factors == {f"run {pollutant}|cold" for pollutant in ("CO", "CH", "NOx", "SO2")}
    constants = {cell["row"] for cell in cells if cell["table"] == "constants"}
    assert constants == {"cold_below_c", "warm_from_c", "transitional_share", "min_averaging_min"}


def test_a_corrected_factor_stands_in_brackets():
    trace = dossier(load_case("driveway", "published")).trace(0)
    sheet = worksheet(trace, [trace["emissions"]["0337"]["gross_t"]])
    lines = [(line.numbers, line.when) for section in sheet.sections for line in section.lines]
    assert lines == [
        ("1 · 31 + 1 · 28 + 1 · 31 + 1 · 30 + 1 · 31 + 1 · 30", "янв–июн"),
        ("(28,5 · 0,9) · 0,1 · 181 · 10⁻⁶", "янв–июн"),
    ]
