import io
import re
from functools import cache, reduce
from operator import getitem

import openpyxl
import pytest

from methods.core.findings import InputError
from methods.core.inventory_file import site_key
from methods.core.paperwork import Precision
from methods.explaining.worksheet import worksheet
from reports.documents.workbook import calculation, grid, rows
from reports.documents.workbook.file import write_workbook
from reports.documents.workbook.grid import MAX_FORMULA, Ledger
from reports.documents.workbook.model import LiveWorkbook
from reports.documents.workbook.rows import Number
from reports.documents.workbook.sheets import Sheets
from reports.documents.workbook.steps import leaves_and_steps
from reports.writers import xlsx_book
from tests.cases import case_names, load_case
from tests.office import recalculated, retyped, values_at
from tests.reports.depots import dossier_for
from tests.support import driveway, inventory_of

# Amounts that enter formulas and choose no coefficient.
COUNTS = {
    "per_day",
    "per_year",
    "peak",
    "count",
    "charges_per_year",
    "dead_end_per_year",
    "vehicles_per_hour",
}
COUNTS |= {"gross_t", "kg_per_year", "area_m2", "cold_m3", "t_per_year", "fuel_t_per_year"}
PARTS = "'Частичные суммы'"


def live(file):
    dossier = dossier_for(file)
    workbook = LiveWorkbook(dossier, range(len(dossier.file["sites"])))
    return workbook, write_workbook(workbook, Precision())


@cache
def live_case(name):
    return live(name)


def opened(content, **options):
    return openpyxl.load_workbook(io.BytesIO(content), **options)


def rows_of(book, sheet):
    return list(book[sheet].values)[2:]


def figures_of(results):
    """Every figure of the results, keyed as the workbook keys its cells."""
    positions = {site_key(site): position for position, site in enumerate(results["sites"])}
    figures = {("totals", key): total["gross_t"] for key, total in results["totals"].items()}
    for part in ("sites", "sources"):
        for entry in results[part]:
            for key, both in entry["emissions"].items():
                figures |= {
                    (part, positions[site_key(entry)], key, n): v for n, v in both.items() if v is not None
                }
    return figures


def assert_shows(content, workbook, results):
    """The results add all periods into one total, which the workbook keeps apart."""
    shown = {}
    for path, value in zip(workbook.results, values_at(content, workbook.results.values()), strict=True):
        key = path[:2] if path[0] == "totals" else path
        shown[key] = shown.get(key, 0) + value
    assert shown == pytest.approx(figures_of(results), rel=1e-9, abs=0)


def doubled(name):
    """The counts of each site's first group, doubled: by their places in the workbook, and in the file."""
    file, numbers = load_case(name), {}
    for (position, path), place in live_case(name)[0].inputs.items():
        if path[:3] == ("inputs", "groups", 0) and COUNTS & set(path[3:]):
            owner = reduce(getitem, path[:-1], file["sites"][position])
            if isinstance(owner, list) or path[-1] in owner:
                numbers[place] = owner[path[-1]] = 2 * owner[path[-1]]
    return numbers, file


@pytest.fixture(scope="module")
def office_books(tmp_path_factory):
    books = {name: live_case(name)[1] for name in case_names()}
    books |= {f"{name}-doubled": retyped(books[name], doubled(name)[0]) for name in case_names()}
    return recalculated(books, tmp_path_factory.mktemp("office"))


@pytest.mark.office
@pytest.mark.parametrize("name", case_names())
def test_libreoffice_recalculates_to_the_engines_figures(name, office_books):
    workbook, _ = live_case(name)
    assert_shows(office_books[name], workbook, workbook.dossier.results)


@pytest.mark.office
@pytest.mark.parametrize("name", case_names())
def test_totals_follow_a_changed_count(name, office_books):
    workbook, _ = live_case(name)
    results = dossier_for(doubled(name)[1]).results
    assert results["totals"] != workbook.dossier.results["totals"]
    assert_shows(office_books[f"{name}-doubled"], workbook, results)


def test_values_are_stored_beside_the_formulas():
    workbook, content = live_case("depot")
    assert_shows(content, workbook, workbook.dossier.results)
    formulas = opened(content)
    assert {formulas[place.sheet][place.cell].data_type for place in workbook.results.values()} == {"f"}


def test_a_count_is_labelled_and_each_input_and_coefficient_has_one_cell():
    workbook, content = live_case("depot")
    book, place = opened(content), workbook.inputs[0, ("inputs", "groups", 0, "per_day")]
    row = [cell.value for cell in book[place.sheet][book[place.sheet][place.cell].row]]
    assert (row[:2], row[3]) == (["6001 Открытая стоянка", "КамАЗ-55111"], 14)
    assert "в сутки" in row[2]
    assert len(workbook.inputs) == len(workbook.sheets.inputs.rows) + len(workbook.sheets.common.rows)
    assert len(set(rows_of(book, "Коэффициенты"))) == len(workbook.sheets.coefficients.rows)


def test_totals_keep_stationary_and_mobile_sources_apart():
    expected = load_case("depot.expected")
    tonnes = {
        source["number"]: source["emissions"].get("0337", {}).get("gross_t", 0)
        for source in expected["sources"]
    }
    mobile = sum(tonnes[number] for number in (6001, 6003, 6004, 6005))
    totals = {
        row[0] or row[1]: row[2:5] for row in opened(live_case("depot")[1], data_only=True)["Итоги"].values
    }
    assert totals["0337"] == pytest.approx((sum(tonnes.values()), sum(tonnes.values()) - mobile, mobile))
    assert totals["Всего"][0] == pytest.approx(sum(total["gross_t"] for total in expected["totals"].values()))


def test_a_chosen_site_brings_its_whole_source():
    workbook = LiveWorkbook(dossier_for("depot"), [1])
    book = opened(write_workbook(workbook, Precision()))
    assert {row[0] for row in rows_of(book, "Участки")} == {
        "6001 Открытая стоянка",
        "6002 Стоянка дорожной техники",
    }
    guide = [row[0] for row in book["О книге"].values]
    assert "Участков в книге: 2 из 20. Итоги даны только по ним." in guide


def many_cells(count):
    sheets = Sheets("т/год")
    ledger = Ledger(sheets.partial_sums)
    cells = [ledger.append(sheets.common, "", Number(n, "input"), "")[0] for n in range(1, count + 1)]
    return sheets, ledger, cells


@pytest.mark.parametrize(("op", "expected"), [("sum", 500_500), ("max", 1_000), ("min", 1)])
def test_a_long_aggregate_is_split_among_cells(op, expected):
    sheets, ledger, cells = many_cells(1_000)
    number = ledger.computed([op, *cells], "step", sheets.steps, "Итог")
    assert number.value == expected
    assert number.formula == f"={op.upper()}({','.join(f'{PARTS}!B{row}' for row in range(3, 13))})"
    parts = re.findall("<f>(.*?)</f>", b"".join(sheets.partial_sums.rows.xml()).decode())
    assert len(parts) == 10
    assert max(map(len, parts)) < MAX_FORMULA


def test_a_formula_that_cannot_be_split_is_refused():
    sheets, ledger, cells = many_cells(90)
    with pytest.raises(InputError, match=r"Итог: .* 8192 знаков"):
        ledger.computed(["sum", *[["max", *cells]] * 10], "step", sheets.steps, "Итог")


def test_an_interpolation_is_never_split_like_a_sum():
    sheets, ledger, cells = many_cells(201)
    with pytest.raises(InputError, match="8192 знаков"):
        ledger.computed(["interpolate", *cells], "step", sheets.steps, "Итог")


def test_too_many_rows_are_refused(monkeypatch):
    monkeypatch.setattr(xlsx_book, "MAX_ROWS", 100)
    with pytest.raises(InputError, match="больше 100 строк, а это предел Excel"):
        live("parking")


@pytest.mark.parametrize("name", case_names())
def test_steps_are_in_the_order_of_the_worksheet(name):
    trace = live_case(name)[0].dossier.trace(0)
    (leaves, steps), printed = leaves_and_steps(trace), worksheet(trace)
    assert leaves == printed.leaves
    assert [s.node for s in steps] == [n for s in printed.sections for line in s.lines for n in line.nodes]


@pytest.mark.parametrize("name", ["=1+1", "<r>&amp;</r>", "50 %(1)s"])
def test_a_name_stays_text_through_packed_rows(name, monkeypatch):
    monkeypatch.setattr(rows, "_ROWS_IN_A_PACK", 7)
    site = driveway(6001)
    site["inputs"]["groups"][0]["name"] = name
    workbook, content = live(inventory_of(site))
    steps = list(opened(content, read_only=True)["Расчёт"].iter_rows(min_row=3))
    assert len(steps) == len(workbook.sheets.steps.rows) > 7
    assert {row[1].data_type for row in steps if row[1].value == name} == {"s"}


def test_each_role_has_its_style_even_where_two_look_alike():
    workbook, _ = live(inventory_of(driveway(6001)))
    book = opened(write_workbook(workbook, Precision(max_g_s=5, gross_t=5)))
    assert {book["Участки"][cell].number_format[:12] for cell in ("E3", "F3")} == {"[=0]0.00000;"}
    assert book["Исходные данные"]["D3"].fill.fgColor.rgb == "FFFFF3BF"
    assert (book["Итоги"].cell(book["Итоги"].max_row, 3).font.b, book["Итоги"]["C3"].font.b) == (True, False)


def test_a_long_step_is_split_among_cells(monkeypatch):
    for module in (calculation, grid):
        monkeypatch.setattr(module, "MAX_FORMULA", 300)
    monkeypatch.setattr(grid, "_OPERANDS_IN_A_PART", 5)
    _, content = live(inventory_of(driveway(6001)))
    assert any(PARTS in row[6] for row in rows_of(opened(content), "Расчёт"))
