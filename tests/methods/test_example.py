"""The example of docs/schemes.md as it is printed, and with the mistakes that the page warns of."""

import math

import pytest

from inventory.web.tags import math as on_a_page
from methods.core.findings import InputError
from methods.core.paperwork import Precision
from methods.core.terms import LostTraceError, Term
from methods.editions.weights import cell_weights
from methods.explaining.dossier import dossier_from_file
from methods.explaining.worksheet import worksheet
from reports.documents.workbook.file import write_workbook
from reports.documents.workbook.model import LiveWorkbook
from reports.kinds import KINDS, ExportOptions
from tests.methods.example import POND, pond_file
from tests.methods.replay import lost_inputs
from tests.office import recalculated, retyped, values_at
from tests.reports.reading import docx_package, docx_text

RATE_LINE = "15 · 0,785 · 6² · (0,1 · √(4) + 0,3) / 3600"
CALL = "group.diameter_m, inputs.wind_m_s)"


def lines_of(trace):
    lines = (line for section in worksheet(trace).sections for line in section.lines)
    return [(line.formula["text"], line.numbers) for line in lines]


def test_it_calculates_and_explains_itself(add_example):
    edition = add_example()
    dossier = dossier_from_file(pond_file(), edition)
    figures = {"max_g_s": 211.95 / 3600, "gross_t": 0.21195}
    assert dossier.results["sites"][0]["emissions"] == {"2732": pytest.approx(figures)}
    assert lines_of(dossier.trace(0))[:2] == [
        ("интерполяция по t между точками (t_i; q_i)", "5 + (25 − 5) · (30 − 20) / (40 − 20)"),
        ("q · 0,785 · D_пр² · (0,1 · √(v) + 0,3) / 3600", RATE_LINE),
    ]
    assert lost_inputs(pond_file(), edition) == []
    # Of q = 15, the two cells give 2.5 and 12.5.
    weights = [0, 0.21195 / 6, 0.21195 * 5 / 6]
    assert list(cell_weights(dossier.trace(0), ["2732"]).values()) == pytest.approx(weights)


def test_a_scheme_of_any_method_takes_a_cleaner_and_keeps_its_own_figures(add_example):
    changes = {
        "formula = Notation(": "from methods.schemes.cleaning import CleanedInputs, CleanedScheme\nformula = Notation(",
        "PondInputs(Model)": "PondInputs(CleanedInputs)",
        "Pond(Scheme[": "Pond(CleanedScheme[",
        "def calculate": "substances = lambda *_: ['2732']\n    def release",
        "outcome(gross, peaks)": "Outcome(t := gross.by_substance(), peaks.by_substance(), {'2732': 7}, {'own_t': t})",
    }
    file = pond_file(cleaning={"efficiency_percent": {"2732": 80}})
    [site] = dossier_from_file(file, add_example(changes)).results["sites"]
    assert site["emissions"]["2732"]["gross_t"] == pytest.approx(0.2 * 0.21195)
    assert (site["worst_months"], site["details"]["own_t"]) == ({"2732": 7}, {"2732": pytest.approx(0.21195)})


def test_an_exponent_stays_out_of_the_subscript(add_example):
    dossier = dossier_from_file(pond_file(), add_example())
    document = KINDS["report-docx"].render(dossier, ExportOptions(), lambda _: None)
    assert RATE_LINE in docx_text(document)
    [formula] = [line for line in docx_package(document).paragraphs if "√(v)" in line.text]
    assert [run.text for run in formula.runs if run.font.subscript] == ["гр", "пр", "пр"]
    assert on_a_page("D_пр² · v_1^b_2") == "D<sub>пр</sub>² · v<sub>1</sub>^b<sub>2</sub>"


@pytest.mark.office
def test_the_workbook_follows_an_input_into_another_segment(add_example, tmp_path):
    workbook = LiveWorkbook(dossier_from_file(pond_file(), add_example()), [0])
    typed = {("inputs", "groups", 0, "water_c"): 5, ("inputs", "wind_m_s"): 49}
    numbers = {workbook.inputs[0, path]: number for path, number in typed.items()}
    book = recalculated({"pond": retyped(write_workbook(workbook, Precision()), numbers)}, tmp_path)["pond"]
    assert values_at(book, [workbook.results["totals", "2732"]]) == pytest.approx([2 * 0.785 * 36 / 1000])


@pytest.mark.parametrize(
    "misuse",
    [
        *(
            lambda t: t > 0,
            lambda t: t == 2,
            lambda t: max(t, 1.0),
            lambda t: min(1.0, t),
            bool,
            abs,
            round,
        ),
        *(math.floor, math.ceil, math.trunc, lambda t: 7 // t, lambda t: 7.0 % t, lambda t: divmod(t, 2)),
        *(lambda t: t * math.sqrt(t), lambda t: math.exp(t) + t, lambda t: t / math.log(t)),
        *(lambda t: t - math.pow(t, 2), lambda t: t * math.fsum([t, 1]), lambda t: t * t.real),
    ],
)
def test_a_term_refuses_what_would_drop_its_trace(misuse):
    with pytest.raises(LostTraceError):
        misuse(Term(2.0, "input"))


@pytest.mark.parametrize(("factor", "whole"), [(3, 7), (-3, -7)])
def test_int_chooses_by_a_term_as_float_does(factor, whole):
    term = Term(2.5, "input")
    assert (int(term * factor), term.is_used) == (whole, True)


def test_a_term_still_gives_its_value_to_choose_by_and_to_print():
    term = Term(2.5, "input")
    assert (float(term), math.sqrt(float(term * 10)), f"{term} {term:.2f} {term!s}") == (
        2.5,
        5,
        "2.5 2.50 2.5",
    )


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"root(v)": "math.sqrt(v)"}, "math.sqrt"),
        ({CALL: "group.diameter_m, math.exp(inputs.wind_m_s))"}, "math.sqrt"),
        ({"rate * 3600 * hours * 1e-6": "math.sqrt(rate)"}, "math.sqrt"),
        (
            {"root(v)": "max(0, math.sqrt(v))"},
            r"gross_t of 2732 is 0\.2119\d+, and its explanation gives 0\.127",
        ),
        ({"rate * 3600 * hours * 1e-6": "float(rate) * float(hours)"}, "rests on no input"),
    ],
)
def test_a_dropped_trace_raises(add_example, changes, said):
    dossier = dossier_from_file(pond_file(), add_example(changes))
    with pytest.raises(LostTraceError, match=said):
        dossier.trace(0)


@pytest.mark.parametrize(
    ("changes", "lost"),
    [
        ({"root(v)": "math.sqrt(float(v))"}, "inputs.wind_m_s"),
        ({"[table[key] for": "[float(table[key]) for"}, "the cells"),
        ({"Annotated[YearHours,": "Annotated[int,"}, "inputs.groups.0.hours_per_year"),
    ],
)
def test_the_replay_finds_what_cannot_raise(add_example, changes, lost):
    assert lost_inputs(pond_file(), add_example(changes)) == [lost]


def test_each_branch_of_a_formula_has_its_own_symbols(add_example):
    edition = add_example({"root(v)": "(root(v) if float(d) > 3 else v)"})
    [large] = POND["groups"]
    trace = dossier_from_file(pond_file(groups=[large, {**large, "diameter_m": 2}]), edition).trace(0)
    assert [line for line in lines_of(trace) if "0,785" in line[0]] == [
        ("q · 0,785 · D_пр² · (0,1 · √(v) + 0,3) / 3600", RATE_LINE),
        ("q · 0,785 · D_пр² · (0,1 · v + 0,3) / 3600", "15 · 0,785 · 2² · (0,1 · 4 + 0,3) / 3600"),
    ]


@pytest.mark.parametrize(
    ("code", "said"),
    [
        ("root(v - 5)", "формула «разовый выброс пруда» не вычисляется: под корнем отрицательное число −1"),
        ("(v - 5) ** 0.5", "формула «разовый выброс пруда» не вычисляется: отрицательное число"),
        ("v**1000", "числа так велики"),
    ],
)
def test_a_formula_without_a_value_is_an_error_of_the_site(add_example, code, said):
    with pytest.raises(InputError, match=f"(?i)участок 6001.*{said}"):
        dossier_from_file(pond_file(), add_example({"root(v)": code}))
