"""Links, variants and limits of a whole file."""

import pytest

from methods.core.findings import InputError
from methods.jsonfile import load_json
from tests.methods.files import refusal, results, site


def declared(number, max_g_s, gross_t, **fields):
    return site("declared", group={"max_g_s": max_g_s, "gross_t": gross_t}, number=number, **fields)


def test_linked_sites_merge_into_one_source():
    found = results(
        declared(1, 2, 10),
        declared(2, 3, 20, link={"to": 1}),
        declared(3, 4, 40, link={"to": 1, "simultaneous": True}),
    )
    assert [site["emissions"]["0330"]["max_g_s"] for site in found["sites"]] == [2, 3, 4]
    [source] = found["sources"]
    assert (source["number"], source["emissions"]) == (1, {"0330": {"max_g_s": 3 + 4, "gross_t": 70}})


def test_a_missing_maximum_is_skipped_in_a_source():
    [source] = results(declared(1, 2, 10), site("machines_by_fuel", link={"to": 1}))["sources"]
    assert source["emissions"]["0330"] == pytest.approx({"max_g_s": 2, "gross_t": 10 + 1.59 * 10 * 1000e-6})
    assert source["emissions"]["0337"]["max_g_s"] is None


def test_every_variant_is_listed_and_only_the_first_is_totalled():
    found = results(
        declared(1, 2, 10), declared(1, 1, 5, variant=2), declared(2, 1, 1, variant=2, link={"to": 1})
    )
    assert [(s["variant"], s["emissions"]["0330"]["gross_t"]) for s in found["sources"]] == [(1, 10), (2, 6)]
    assert found["totals"] == {"0330": {"gross_t": 10}}


def test_a_link_stays_inside_its_variant():
    assert "участка 1 нет" in str(refusal(declared(1, 1, 1), declared(2, 1, 1, variant=2, link={"to": 1})))


@pytest.mark.parametrize(
    ("sites", "groups", "limit"), [(10_001, 0, "10000"), (101, 1_000, "100000"), (1, 1_001, "1000")]
)
def test_a_file_past_a_limit_is_refused_before_its_sites_are_read(sites, groups, limit):
    [finding] = refusal(*[{"inputs": {"groups": [None] * groups}}] * sites).findings
    assert finding.message.endswith(f"— {limit}")


def test_a_site_at_the_limit_is_calculated():
    assert results(site("parts_wash", copies=1_000))["totals"]["2732"]["gross_t"] == pytest.approx(311.76)


def test_an_upload_past_the_limit_is_refused():
    with pytest.raises(InputError, match="50 МБ"):
        load_json(bytes(50 * 2**20 + 1))


@pytest.mark.parametrize("value", [1e9 + 1, -0.1, float("nan"), float("inf")])
def test_a_number_out_of_range_is_refused(value):
    assert "gross_t" in str(refusal(declared(1, 1, value)))


@pytest.mark.parametrize("degrees", [-70.1, 50.1])
def test_a_temperature_out_of_range_is_refused(degrees):
    assert "mean_c" in str(refusal(climate={"mean_c": [degrees] + [0] * 11}))
