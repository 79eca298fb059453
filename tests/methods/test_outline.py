"""A figure explained from an outline, with its groups opened one by one, against the whole trace."""

import pytest

from methods.core.builtin import builtin_edition
from methods.core.inventory import evaluate
from methods.explaining.folding import fold
from methods.explaining.outline import Outline, Result, TablePlace
from methods.explaining.partial_run import EntangledError
from methods.explaining.trace import from_site, trace_site
from methods.explaining.worksheet import worksheet
from methods.samples import sample_inventory
from tests.calculator import evaluate_line
from tests.cases import case_names, load_case
from tests.methods import files
from tests.methods.example import POND, pond_file


def sites_of(file, edition=None):
    """Each site's stored figures, its whole trace and its outline."""
    evaluation = evaluate(file, edition or builtin_edition())
    for entry, result in zip(file["sites"], evaluation.results()["sites"], strict=True):
        outline = from_site(Outline, entry, evaluation.conditions, None)
        yield result["emissions"], trace_site(entry, evaluation.conditions), outline


def lines(trace, roots):
    sections = worksheet(trace, roots).sections
    return {
        (line.formula["text"], line.numbers, line.result) for section in sections for line in section.lines
    }


def sources(trace, roots):
    leaves = (trace["nodes"][node] for node in worksheet(trace, roots).leaves)
    return {(leaf.get("cell"), tuple(leaf.get("path", ())), leaf["value"]) for leaf in leaves}


def assert_same_figure(outline, asked, whole, root, value, opened=slice(None)):
    trace, top = outline.figure(asked, [])
    assert trace["nodes"][top]["value"] == whole["nodes"][root]["value"] == value
    site, expected = fold(trace, [top]), fold(whole, [root])
    assert lines(site.trace, [top]) == lines(expected.trace, [root])
    assert site.parts.keys() >= expected.parts.keys()
    for group in list(site.parts)[opened]:
        trace, top = outline.figure(asked, [group])
        own = fold(trace, [top]).parts.get(group, [])
        if group in expected.parts:
            assert lines(trace, own) == lines(whole, expected.parts[group])
            assert sources(trace, own) == sources(whole, expected.parts[group])
        else:  # it gives a bare number or coefficient, which a whole trace shows in the site's own line
            assert lines(trace, own) == set()


def assert_same_site(emissions, whole, outline, substances, opened=slice(None)):
    for substance in substances:
        for figure, value in emissions[substance].items():
            asked = Result(substance, figure)
            if value is None:
                assert outline.figure(asked, []) is None
            else:
                root = whole["emissions"][substance][figure]
                assert_same_figure(outline, asked, whole, root, value, opened)
    tables = outline.tables(range(len(whole["groups"])))
    assert (tables["by_group"], tables["by_period"]) == (whole["by_group"], whole["by_period"])
    assert table_values(tables) == table_values(whole)


def table_values(trace):
    rows = (row for table in trace["tables"] for row in table["rows"])
    return [
        [item if isinstance(item, str) else trace["nodes"][item]["value"] for item in row] for row in rows
    ]


@pytest.mark.parametrize("name", case_names())
def test_every_case_is_explained_as_by_its_whole_trace_to_the_last_bit(name):
    """To cost little, each site takes the next of its substances, and opens its last group."""
    for position, (emissions, whole, outline) in enumerate(sites_of(load_case(name))):
        substances = [list(emissions)[position % len(emissions)]] if emissions else []
        assert_same_site(emissions, whole, outline, substances, slice(-1, None))


def test_a_substance_of_several_fuels_is_mixed_inside_each_group():
    file = sample_inventory(1, 8) | {"hydrocarbons": {"petrol": {"2704": 60, "2732": 40}}}
    [(emissions, whole, outline)] = sites_of(file)
    assert_same_site(emissions, whole, outline, ["2732"])


def test_a_shortened_line_still_gives_its_result():
    [(_, _, outline)] = sites_of(sample_inventory(1, 40))
    for figure in ("gross_t", "max_g_s"):
        trace, root = outline.figure(Result("0337", figure), [])
        site = fold(trace, [root])
        assert len(site.parts) == 40
        for _, numbers, result in lines(site.trace, [root]):
            assert evaluate_line(numbers) == pytest.approx(evaluate_line(result), rel=3e-6)
            assert numbers.count("+") <= 5


def test_a_table_of_the_site_keeps_its_places_when_a_group_is_opened():
    entry = files.site("welding", {"cleaning": {"efficiency_percent": {"0143": 80}}}, copies=3)
    [(_, whole, outline)] = sites_of(files.inventory(entry))
    root = whole["tables"][0]["rows"][0][3]
    assert_same_figure(outline, TablePlace(0, 0, 3), whole, root, whole["nodes"][root]["value"])
    assert outline.figure(TablePlace(0, 0, 0), []) is outline.figure(TablePlace(0, 9, 3), []) is None


TOTAL = """run.table("Всего", ["D"], [[site_gross([group.diameter_m for group in inputs.groups])]])
        return outcome("""


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"inputs.wind_m_s)": "inputs.groups[0].diameter_m)"}, "depend on the other groups"),
        ({"inputs.wind_m_s)": "inputs.groups[2].diameter_m)"}, "needs the other groups"),
        ({"outcome(gross, peaks)": "Outcome(gross.by_substance(), {'2732': rate})"}, "its tallies alone"),
        ({"q = vapour": "Gross(run); q = vapour"}, "which tallies"),
        ({"return outcome(": TOTAL, "Peaks, outcome": "Peaks, outcome, site_gross"}, "several groups"),
    ],
)
def test_groups_that_meet_outside_the_tallies_are_not_taken_apart(add_example, changes, said):
    groups = [{**POND["groups"][0], "diameter_m": diameter} for diameter in (2, 3, 4, 5)]
    [(_, _, outline)] = sites_of(pond_file(groups=groups), add_example(changes))
    with pytest.raises(EntangledError, match=said):
        outline.tables([1, 2])
