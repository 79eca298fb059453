import pytest

from methods.core.builtin import builtin_edition
from methods.core.findings import InputError
from methods.core.inventory import calculate
from methods.explaining.dossier import dossier_from_file
from tests.cases import assert_same_results, load_case
from tests.methods.test_explanations import assert_lines_add_up, replayed
from tests.reports.test_report import text_of
from tests.support import TRUCK, inventory_of

ALL = {"five_is_transitional": True, "seasonal_return": True, "gate_idle_min": 2}


def park(temperature, storage="unheated", ramp=None, **conventions):
    """One truck, 1 km each way, on one day. Its CO: warm-up 3.0 or 8.2, run 6.1 or 7.4, idle 2.9."""
    group = {"vehicle": TRUCK, "per_day": 1, "peak": 1, "peak_in": 1}
    inputs = {"storage": storage, "exit_km": [1, 1], "ramp": ramp, "groups": [group]}
    site = {"number": 1, "scheme": "parking", "inputs": inputs}
    climate, days = {"mean_c": [temperature] * 12}, [1] + [0] * 11
    return inventory_of(site, climate=climate, working_days=days, conventions=conventions)


def carbon_monoxide(file):
    return calculate(file, builtin_edition())["sites"][0]["emissions"]["0337"]


@pytest.mark.parametrize(
    ("file", "grams"),
    [
        (park(5), 3.0 * 4 + 6.1 * 2 + 2.9 * 2),
        (park(5, five_is_transitional=True), 8.2 * 0.9 * 4 + 7.4 * 0.9 + 6.1 + 2.9 * 2),
        (park(5.1, five_is_transitional=True), 3.0 * 4 + 6.1 * 2 + 2.9 * 2),
        (park(-12, seasonal_return=True), 8.2 * 20 + 7.4 * 2 + 2.9 * 2),
        (park(-12, "warm", seasonal_return=True), 3.0 * 1.5 + 6.1 * 2 + 2.9 * 2),
        (park(10, gate_idle_min=0), 3.0 * 4 + 6.1 * 2),
    ],
)
def test_each_convention_by_hand(file, grams):
    assert carbon_monoxide(file)["gross_t"] == pytest.approx(grams * 1e-6)


def test_a_seasonal_return_reaches_the_maximum_of_a_ramp():
    file = park(-12, ramp={"length_km": 0}, seasonal_return=True)
    assert carbon_monoxide(file)["max_g_s"] == pytest.approx((8.2 * 20 + 7.4 * 2 + 2.9 * 2) / 3600)


def test_defaults_spelt_out_move_no_figure():
    defaults = {"five_is_transitional": False, "seasonal_return": False, "gate_idle_min": None}
    results = calculate(load_case("parking") | {"conventions": defaults}, builtin_edition())
    assert_same_results(results, load_case("parking.expected"))


def test_they_are_explained():
    file = park(5, **ALL) | {"working_days": 1}
    file["climate"]["mean_c"][:2] = [-12, 20]
    dossier = dossier_from_file(file, builtin_edition())
    trace = dossier.trace(0)
    assert assert_lines_add_up(trace)
    assert dossier.periods[:3] == ["cold", "warm", "transitional"]
    node, longer = trace["emissions"]["0337"]["gross_t"], {("conventions", "gate_idle_min"): 3}
    assert replayed(trace, longer)[node] - replayed(trace, {})[node] == pytest.approx(12 * 2 * 2.9e-6)


def test_the_report_prints_them_only_when_set():
    text = text_of(park(5, **ALL))
    assert "иное прочтение методики: месяц с температурой ровно +5" in text
    assert "по периоду месяца; холостой ход на стоянке — по 2 мин" in text
    assert "двигатель уже прогрет" not in text
    assert "иное прочтение" not in text_of(park(5))


def test_negative_idling_is_refused():
    with pytest.raises(InputError, match=r"conventions\.gate_idle_min"):
        carbon_monoxide(park(5, gate_idle_min=-1))
