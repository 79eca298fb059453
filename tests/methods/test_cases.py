import pytest

from methods.core.builtin import builtin_edition
from methods.core.findings import InputError
from methods.core.inventory import calculate
from methods.jsonfile import load_json
from tests.cases import CASES, assert_same_results, bad_messages, case_names, load_case
from tests.support import TRUCK, inventory_of


@pytest.mark.parametrize("name", case_names())
def test_inventory_gives_expected_results(name):
    assert_same_results(calculate(load_case(name), builtin_edition()), load_case(f"{name}.expected"))


@pytest.mark.parametrize("name", case_names("published"))
def test_published_figures_are_reproduced(name):
    results = calculate(load_case(name, "published"), builtin_edition())
    sites = {site["number"]: site["emissions"] for site in results["sites"]}
    for figure in load_case(f"{name}.printed", "published")["figures"]:
        emitted = sites[figure["site"]]
        substances = emitted if figure["substance"] == "all" else [figure["substance"]]
        ours = sum(emitted[substance][figure["figure"]] for substance in substances)
        assert ours == pytest.approx(figure["printed"], abs=figure["within"])


@pytest.mark.parametrize(("name", "words"), bad_messages().items(), ids=list(bad_messages()))
def test_bad_file_is_refused_with_place_and_cause(name, words):
    with pytest.raises(InputError) as refusal:
        calculate(load_json((CASES / "bad" / name).read_bytes()), builtin_edition())
    assert [word for word in words if word not in str(refusal.value)] == []


def test_a_truck_marked_as_a_route_bus_warms_up_as_a_truck():
    group = {"vehicle": TRUCK, "per_day": 1, "peak": 1, "route_bus": True, "periodic_warmups": 2}
    inputs = {"storage": "unheated", "exit_km": [0, 0], "groups": [group]}
    file = inventory_of({"number": 1, "scheme": "parking", "inputs": inputs}, climate={"mean_c": [-12] * 12})
    [site] = calculate(file, builtin_edition())["sites"]
    assert site["emissions"]["0337"]["max_g_s"] == pytest.approx((8.2 * 20 + 2.9) / 3600)
