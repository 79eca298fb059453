"""Whole vehicles at the peak. 80 % leave and 25 % of them in the peak hour: a vehicle's share is 0.2."""

import pytest

from inventory.sources.models import Site
from methods.fleet.sites.guests import STARTING_MIX
from tests.fleet.depots import ASSUMED, BUS, KAMAZ, MAZ, parking

SINGLES = [
    (KAMAZ if n < 150 else BUS) | {"id": f"v{n}", "name": f"Машина {n}", "count": 1} for n in range(200)
]


def peaks(groups):
    return [(group["peak"], group["simultaneous"]) for group in groups]


def at_peak(groups):
    return sum(group["peak"] for group in groups if group["simultaneous"])


def filled(yard, *units):
    yard.set_fleet(*units)
    site = yard.add(parking(6001))
    yard.pick(site, *(unit["id"] for unit in units))
    return site


def test_a_peak_is_whole_and_the_note_says_from_what(api, yard):
    yard.set_fleet(KAMAZ | {"count": 12}, assumptions={"leaving_percent": 85, "peak_percent": 20})
    site = yard.add(parking(6001))
    assert api.get("api-fleet-groups", site)["results"][0]["values"]["peak"] == 3
    assert api.get("api-group-suggestions", site, query={"q": "камаз"})["results"][0]["values"]["peak"] == 3
    [group] = yard.pick(site, "kamaz")
    assert (group["per_day"], group["peak"], yard.differences()) == (10.2, 3, [])
    assert group["comment"].endswith("пик 2,04 округлён до целых машин (3)")


def test_rounding_many_lines_keeps_the_sites_peak_and_its_mix(api, yard):
    groups = yard.groups(filled(yard, *SINGLES))
    assert {group["peak"] for group in groups} == {1}
    assert (at_peak(groups[:150]), at_peak(groups[150:]), yard.findings()) == (30, 10, [])
    driveway = yard.add_empty("driveway", length_km=0.5)
    for by_model in (True, False):
        assert (
            at_peak(api.post("api-collected-groups", driveway, body={"by_model": by_model})["groups"]) == 40
        )


def test_the_maximum_is_that_of_the_whole_vehicles(yard):
    site = filled(yard, *SINGLES[:7])
    # 1.4 makes 2 trucks, each with 3 g/min · 4 min + 6.1 g/km · 0.1 km + 2.9 g of CO
    assert Site.objects.get(pk=site).result["emissions"]["0337"]["max_g_s"] == pytest.approx(2 * 15.51 / 3600)


def test_lines_taken_one_by_one_do_not_each_add_a_vehicle(yard):
    yard.set_fleet(*SINGLES[:6])
    site = yard.add(parking(6001))
    assert [at_peak(yard.pick(site, unit["id"])) for unit in SINGLES[:6]] == [1, 1, 1, 1, 1, 2]


def test_a_rounded_peak_follows_the_fleet_there_and_back(yard):
    site = filled(yard, *SINGLES[:10])
    for percent, expected in ((50, 4), (25, 2), (100, 8)):
        yard.set_fleet(*SINGLES[:10], assumptions=ASSUMED | {"peak_percent": percent})
        assert {is_typed for *_, is_typed in yard.differences()} == {False}
        assert (yard.answer(True)["differences"], at_peak(yard.groups(site))) == ([], expected)


def test_selling_the_vehicles_of_the_peak_does_not_empty_it(yard):
    site = filled(yard, *SINGLES[:10])
    kept = [
        unit for unit, group in zip(SINGLES, yard.groups(site), strict=False) if not group["simultaneous"]
    ]
    yard.set_fleet(*kept)
    yard.answer(True)
    assert (len(kept), at_peak(yard.groups(site))) == (8, 2)


def test_the_users_line_below_the_note_is_left_alone(yard):
    site = filled(yard, KAMAZ | {"count": 12})
    [kamaz] = yard.groups(site)
    yard.save(site, [kamaz | {"comment": kamaz["comment"] + "\nСо слов механика"}])
    yard.set_fleet(KAMAZ | {"count": 12}, MAZ)
    assert yard.pick(site, "maz")[0]["comment"] == kamaz["comment"] + "\nСо слов механика"


def test_a_guest_car_parks_peak_is_whole_too(api, yard):
    body = {"spaces": 33, "turnover": 2, "peak_percent": 10, "mix": STARTING_MIX}
    groups = api.post("api-guest-groups", yard.add(parking(1)), body=body)["groups"]
    assert peaks(groups) == [(4, True), (2, True), (1, True)]  # 3.96, 1.98 and 0.66


def test_a_typed_peak_and_a_removed_tick_stay(yard):
    site = filled(yard, KAMAZ | {"count": 12}, MAZ | {"count": 7})
    kamaz, maz = yard.groups(site)
    yard.save(site, [kamaz | {"peak": 7}, maz | {"simultaneous": False}])
    assert yard.differences() == []
    yard.set_fleet(KAMAZ | {"count": 22}, MAZ | {"count": 17})
    assert ("«КамАЗ-55111»: Выездов в пик", "7", "5", True) in yard.differences()
    yard.answer(True)
    assert peaks(yard.groups(site)) == [(7, True), (4, False)]


def test_a_declined_peak_is_not_offered_again(yard):
    site = filled(yard, KAMAZ | {"count": 12})
    yard.set_fleet(KAMAZ | {"count": 22})
    assert (yard.answer(False)["differences"], peaks(yard.groups(site))) == ([], [(3, True)])


def test_a_fractional_peak_of_the_first_release_stays_until_its_line_changes(yard):
    yard.set_fleet(KAMAZ | {"count": 12}, MAZ | {"count": 7})
    site = yard.add(parking(6001))
    kamaz, maz = yard.pick(site, "kamaz", "maz")
    old = [
        kamaz | {"peak": 2.4, "comment": "По парку: 12 шт."},
        maz | {"peak": 1.4, "comment": "По парку: 7 шт."},
    ]
    yard.save(site, old)
    assert (yard.differences(), yard.answer(True)["differences"], yard.groups(site)) == ([], [], old)
    yard.set_fleet(KAMAZ | {"count": 22}, MAZ | {"count": 7})
    yard.answer(True)
    assert peaks(yard.groups(site)) == [(5, True), (1.4, True)]


def test_a_peak_that_the_line_states_is_not_rounded(yard):
    assert peaks(yard.groups(filled(yard, KAMAZ | {"peak": 1.5}))) == [(1.5, True)]
