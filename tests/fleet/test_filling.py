"""Groups from the fleet, from the car parks and from a number of spaces."""

import pytest

from methods.fleet.sites.guests import STARTING_MIX
from tests.fleet.depots import ASSUMED, DEPOT, KAMAZ, MAZ, Depot, parking
from tests.reports.reading import pdf_text
from tests.support import TRUCK, Api, make_user

DIGGER_CLASS = {"chassis": "tracked", "power_class": 5, "electric_starter": True}
LINE = {"distance_km": 0.1, "per_hour": 1, "posts": 2}


def counts(groups, *names):
    return [tuple(group.get(name) for name in names) for group in groups]


@pytest.mark.parametrize(
    ("scheme", "inputs", "line", "expected"),
    [
        ("parking", {}, "kamaz", {"vehicle": TRUCK, "per_day": 8, "peak": 2, "simultaneous": True}),
        ("driveway", {}, "kamaz", {"per_day": 16, "peak": 2}),
        ("service", {}, "kamaz", {"dead_end_per_year": 60}),
        ("service", {"line": LINE}, "kamaz", {"line_per_year": 60}),
        ("wash", {}, "kamaz", {"per_year": 500}),
        ("exhaust_test", {}, "kamaz", {"per_year": 20}),
        ("forklifts", {}, "forklift", {"per_day": 0.8}),
        ("machinery", {}, "digger", {"machine": DIGGER_CLASS, "per_day": 1.6, "peak": 1}),
        ("machinery_service", {}, "digger", {"per_year": 12}),
        ("machines_by_fuel", {}, "digger", {"kind": "excavator", "count": 2, "fuel": {"power_kw": 125}}),
        (
            "machines_by_power",
            {},
            "digger",
            {"count": 2, "power_kw": 125, "age_years": 8, "russian_made": True},
        ),
    ],
)
def test_a_line_fills_a_group_of_each_scheme(api, yard, scheme, inputs, line, expected):
    site = yard.add_empty(scheme, **inputs)
    [group] = yard.pick(site, line)
    assert {name: group[name] for name in [*expected, "fleet_id"]} == expected | {"fleet_id": line}
    assert {f["code"] for f in api.get("api-site", site)["findings"] if f["level"] == "error"} <= {
        "missing",
        "one_of",
    }


def test_a_line_s_own_departures_outrank_the_assumptions_and_none_are_made_up(api, yard):
    yard.set_fleet(KAMAZ | {"per_day": 15, "peak": 6}, MAZ, assumptions={})
    site = yard.add(parking(1))
    assert counts(yard.pick(site, "kamaz", "maz"), "per_day", "peak") == [(15, 6), (None, None)]
    assert api.get("api-fleet-groups", site)["results"][1]["unknown"] == ["per_day", "peak"]


def test_picking_again_keeps_the_group_and_the_users_comment(yard):
    site = yard.add(parking(1))
    [first] = yard.pick(site, "kamaz")
    yard.save(site, [first | {"comment": "Со слов механика\n" + first["comment"]}])
    yard.set_fleet(KAMAZ | {"count": 20})
    note = "По парку: 20 шт.; за сутки выезжает 80 %; в пиковый час — 25 % выездов"
    assert counts(yard.pick(site, "kamaz"), "id", "comment") == [(first["id"], f"Со слов механика\n{note}")]


def test_a_site_takes_only_what_suits_it_from_its_own_enterprise(api, yard):
    rival = make_user("rival", organisation="Конкурент")
    theirs = Depot(Api(rival), rival)
    theirs.set_fleet(KAMAZ | {"id": "theirs"})
    site, driveway = yard.add(parking(1)), yard.add_empty("driveway", 2)
    for line in ("digger", "theirs"):
        api.post("api-fleet-groups", site, body={"lines": [line]}, status=400)
    theirs.add(parking(1, {"vehicle": TRUCK, "per_day": 1, "peak": 1}, id="theirs"))
    api.post("api-collected-groups", driveway, body={"parks": ["theirs"]}, status=400)
    api.get("api-fleet-groups", yard.add_empty("welding", 3), status=400)
    api.get("fleet-sites", yard.enterprise.pk, query={"inventory": theirs.inventory.pk}, status=404)


def test_the_name_column_suggests_the_fleet_and_then_the_catalogue(api, yard):
    first, *rest = api.get("api-group-suggestions", yard.add(parking(1)), query={"q": "kamaz 5511"})[
        "results"
    ]
    assert counts([first["values"]], "fleet_id", "per_day") == [("kamaz", 8)]
    assert rest
    assert set(counts([each["values"] for each in rest], "fleet_id", "per_day")) == {(None, None)}


@pytest.fixture
def parks(yard):
    """8 КамАЗ and 4 МАЗ leave the first car park. The guests' works in January; variant 2 never counts."""
    yard.pick(yard.add(parking(6001, id="own")), "kamaz", "maz")
    guests = {"name": "Гости", "vehicle": TRUCK, "per_day": 30, "peak": 5}
    yard.add(parking(6002, guests, inputs={"guest": True}, months=[1]))
    yard.add(parking(6001, guests, variant=2))
    return yard


def collected(yard, site, **asked):
    return yard.api.post("api-collected-groups", site, body=asked)["groups"]


def test_a_driveway_gets_two_passes_for_each_departure_in_its_month(parks):
    site = parks.add_empty("driveway")
    assert counts(collected(parks, site), "name", "per_day", "peak", "fleet_id") == [
        ("КамАЗ-55111", 16, 2, "kamaz"),
        ("МАЗ-5551", 8, 1, "maz"),
        ("Гости", [60] + [0] * 11, [5] + [0] * 11, None),
    ]
    merged = collected(parks, site, by_model=False)
    assert counts(merged, "name", "per_day") == [("грузовой, 8–16 т, дизель, СНГ", [84] + [24] * 11)]
    assert counts(collected(parks, site, by_model=False, parks=["own"]), "per_day", "peak") == [(24, 3)]


@pytest.mark.parametrize(
    ("scheme", "field", "each"),
    [("service", "dead_end_per_year", 6), ("wash", "per_year", 50), ("exhaust_test", "per_year", 2)],
)
def test_visits_are_of_every_own_vehicle_and_of_no_guest(parks, scheme, field, each):
    assert counts(collected(parks, parks.add_empty(scheme)), field) == [(10 * each,), (5 * each,)]


def test_vehicles_that_leave_twice_a_day_are_washed_once(yard):
    yard.set_fleet(KAMAZ | {"per_day": 20})
    yard.pick(yard.add(parking(6001)), "kamaz")
    assert counts(collected(yard, yard.add_empty("wash")), "per_year") == [(500,)]


def test_machines_are_collected_from_their_park_and_not_from_their_work(yard):
    yard.pick(yard.add_empty("machinery", 6001), "digger")
    yard.pick(yard.add_empty("machinery", 6002, mode="run_only"), "digger")
    assert counts(collected(yard, yard.add_empty("machinery_service")), "per_year") == [(12,)]


def test_collecting_again_keeps_ids_and_comments_and_asks_for_what_is_unknown(api, parks):
    site = parks.add_empty("wash")
    parks.save(site, [group | {"comment": "Моё\n" + group["comment"]} for group in collected(parks, site)])
    assert collected(parks, site) == parks.groups(site)
    parks.set_fleet(KAMAZ, MAZ, assumptions={})
    refused = api.post("api-collected-groups", site, body={}, status=400)
    assert [fault["path"] for fault in refused["errors"]] == [["leaving_percent"], ["visits"]]
    assert counts(collected(parks, site, leaving_percent=50, visits=10), "per_year") == [(160,), (80,)]


def test_a_car_park_with_a_faulty_group_is_named(api, yard):
    yard.add(parking(6001, {"vehicle": TRUCK, "per_day": "много", "peak": 1}))
    assert (
        "6001" in api.post("api-collected-groups", yard.add_empty("driveway"), body={}, status=400)["detail"]
    )


def test_a_guest_car_park_from_its_spaces(api, yard):
    site, body = (
        yard.add(parking(1, inputs={"guest": True})),
        {"spaces": 50, "turnover": 4, "peak_percent": 15},
    )
    groups = api.post("api-guest-groups", site, body=body | {"mix": STARTING_MIX})["groups"]
    assert counts(groups, "per_day", "peak") == [(120, 18), (60, 9), (20, 3)]
    yard.save(site, groups)
    assert api.get("api-site", site)["findings"] == []
    refused = api.post("api-guest-groups", site, body=body | {"mix": STARTING_MIX[:2]}, status=400)
    assert "доли дают 90 %" in refused["detail"]


def test_one_step_makes_the_sites_and_the_report_prints_the_assumptions(api, yard):
    made = api.post("api-fleet-sites", yard.inventory.pk, body=DEPOT)["results"]
    sites = [each["site"] for each in made]
    assert [site["scheme"] for site in sites] == ["parking", "machinery", "driveway", "service", "wash"]
    assert [site["number"] for site in sites] == [6001, 6002, 6003, 1, 2]
    assert [len(site["inputs"]["groups"]) for site in sites] == [2, 1, 2, 2, 2]
    # 6.1 g/km · 0.5 km · 24 passes · 240 days
    assert made[2]["result"]["emissions"]["0337"]["gross_t"] == pytest.approx(0.017568)
    text = " ".join(
        pdf_text(
            api.document(api.post("api-inventory-exports", yard.inventory.pk, body={"kind": "report-pdf"}))
        ).split()
    )
    assert "выезжает 80 %" in text
    assert "моек на машину в год — 50" in text


def test_the_step_asks_for_missing_assumptions_and_saves_all_or_nothing(api, yard):
    yard.set_fleet(KAMAZ, assumptions={})
    refused = api.post("api-fleet-sites", yard.inventory.pk, body=DEPOT | {"washes": 50}, status=400)
    assert [fault["path"] for fault in refused["errors"]] == [
        ["leaving_percent"],
        ["peak_percent"],
        ["services"],
    ]
    assert (api.get("api-fleet", yard.enterprise.pk)["assumptions"], yard.inventory.sites.count()) == ({}, 0)
    api.post("api-fleet-sites", yard.inventory.pk, body=DEPOT | ASSUMED)
    assert api.get("api-fleet", yard.enterprise.pk)["assumptions"] == ASSUMED


def test_the_step_leaves_out_no_line_unseen(api, yard):
    yard.set_fleet(KAMAZ, {"name": "Неведомое"}, draft=True)
    assert (
        "Строка 2 «Неведомое»"
        in api.post("api-fleet-sites", yard.inventory.pk, body=DEPOT, status=400)["detail"]
    )
