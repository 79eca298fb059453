"""Sites for each place, and the list of what is in the fleet and on no site."""

import pytest

from inventory.enterprises.models import Facility
from inventory.sources.services.inventories import inventory_copy
from tests.fleet.depots import BUS, DIGGER, FORKLIFT, FORKLIFT_WORK, KAMAZ, MAZ, UAZ, parking

PARK, DRIVEWAY = "Стоянка автомобилей", "Внутренний проезд"
NO_WORKSHOPS = {"service": None, "wash": None}
EVERYWHERE = ["parking bus", "driveway bus", "service bus", "wash bus"]
GARAGE, BRANCH = KAMAZ | {"place": "Гараж №1"}, MAZ | {"place": "Филиал"}


def test_each_place_gets_a_car_park_however_it_is_spelled(yard):
    yard.set_fleet(
        GARAGE, BRANCH, BUS | {"place": " ГАРАЖ  1"}, MAZ | {"id": "loose"}, DIGGER | {"place": "филиал"}
    )
    made = yard.make(**NO_WORKSHOPS, places=[{"name": "гараж 1", "storage": "warm", "exit_km": [0.01, 0.02]}])
    assert yard.layout() == {
        f"{PARK} — Гараж №1": ["kamaz", "bus"],
        f"{PARK} — Филиал": ["maz"],
        f"{PARK} — место не указано": ["loose"],
        "Стоянка дорожной техники — Филиал": ["digger"],
        DRIVEWAY: ["kamaz", "maz", "bus", "loose"],
    }
    first, second = (each["site"]["inputs"] for each in made["results"][:2])
    assert (first["storage"], first["exit_km"], second["storage"]) == ("warm", [0.01, 0.02], "unheated")
    assert (yard.unplaced(), yard.findings()) == ([], [])


@pytest.mark.parametrize(
    ("layout", "names"),
    [
        ("single", [PARK, DRIVEWAY]),
        ("separate", [f"{kind} — {place}" for kind in (PARK, DRIVEWAY) for place in ("Гараж №1", "Филиал")]),
    ],
)
def test_places_may_share_all_or_nothing(yard, layout, names):
    yard.set_fleet(GARAGE, BRANCH)
    yard.make(**NO_WORKSHOPS, layout=layout)
    yard.set_fleet(GARAGE, BRANCH, BUS | {"place": "филиал"})
    yard.place()
    assert list(yard.layout()) == names
    assert [name for name, lines in yard.layout().items() if "bus" in lines] == [
        n for n in names if "Гараж" not in n
    ]


def test_forklifts_and_machinery_get_their_sites(yard):
    assert [fault["path"] for fault in yard.make(400, forklifts={"speed_kmh": 10})["errors"]] == [
        ["forklift_hours"],
        ["forklift_percent"],
    ]
    made = yard.make(**FORKLIFT_WORK, machinery_service={"distance_km": 0.02, "at_once": 1})["results"]
    groups = {each["site"]["scheme"]: each["site"]["inputs"]["groups"][0] for each in made}
    assert [groups["forklifts"][name] for name in ("per_day", "hours_per_day", "working_at_once")] == [
        0.8,
        4,
        1,
    ]
    assert (groups["machinery_service"]["per_year"], yard.findings(), yard.unplaced()) == (12, [], [])


def test_a_bought_bus_is_listed_until_it_is_on_every_site(api, yard):
    yard.set_fleet(KAMAZ)
    park = yard.make()["results"][0]["id"]
    yard.set_fleet(KAMAZ | {"count": 20}, BUS)
    for accept in (True, False):
        yard.answer(accept)
        assert yard.unplaced() == EVERYWHERE
    yard.pick(park, "bus")
    assert yard.unplaced() == EVERYWHERE[1:]
    assert "В парке есть, а на участках нет: ПАЗ-3204" in api.page("inventory", yard.inventory.pk)
    assert yard.place()["unplaced"] == []
    assert (list(yard.layout().values()), yard.findings()) == ([["kamaz", "bus"]] * 4, [])
    yard.place(409, keys=EVERYWHERE)


def test_what_is_left_out_stays_in_sight_and_is_asked_again_next_year(yard):
    yard.set_fleet(KAMAZ)
    yard.make()
    yard.set_fleet(KAMAZ, BUS)
    yard.place(action="leave", keys=["wash bus"])
    yard.place()
    assert (yard.unplaced(), yard.unplaced(part="left_out")) == ([], ["wash bus"])
    assert (yard.layout()["Мойка автомобилей"], yard.unplaced(yard.next_year())) == (["kamaz"], ["wash bus"])
    yard.place(action="recall")
    assert yard.unplaced() == ["wash bus"]


def test_a_place_that_is_not_ticked_is_left_out(yard):
    yard.set_fleet(GARAGE, BRANCH)
    yard.make(400, places=[{"name": "Склад"}])
    yard.make(**NO_WORKSHOPS, places=[{"name": "Филиал", "is_included": False}])
    assert list(yard.layout().values()) == [["kamaz"]] * 2
    assert (yard.unplaced(), yard.unplaced(part="left_out")) == ([], ["parking maz", "driveway maz"])


def test_a_moved_line_takes_its_typed_numbers_to_the_new_place(yard):
    yard.set_fleet(GARAGE, BUS | {"place": "Гараж №1"})
    park = yard.make(**NO_WORKSHOPS)["results"][0]["id"]
    kamaz, bus = yard.groups(park)
    yard.save(park, [kamaz, bus | {"per_day": 0.5}])
    yard.set_fleet(GARAGE, BUS | {"place": "Депо"})
    assert yard.unplaced() == ["parking bus"]
    yard.place()
    assert (yard.layout()[f"{PARK} — Гараж №1"], yard.layout()[f"{PARK} — Депо"]) == (["kamaz"], ["bus"])
    assert [group["per_day"] for group in yard.groups(yard.inventory.sites.last().pk)] == [0.5]
    assert (yard.unplaced(), yard.differences()) == ([], [])


def test_a_renamed_place_keeps_its_site(yard):
    yard.set_fleet(GARAGE, BRANCH)
    yard.make()
    yard.set_fleet(GARAGE | {"place": "Бокс"}, BRANCH)
    assert yard.unplaced() == []


def test_sites_emptied_by_a_wholly_new_fleet_take_it(yard):
    yard.set_fleet(KAMAZ)
    yard.make()
    yard.set_fleet(BUS)
    yard.answer(True)
    yard.place()
    assert list(yard.layout().values()) == [["bus"]] * 4


def test_variants_and_guests_are_no_home_and_each_season_is(yard):
    yard.set_fleet(KAMAZ, BUS)
    yard.pick(yard.add(parking(1, name="Зима", months=[1, 2, 12])), "kamaz")
    yard.pick(yard.add(parking(2, name="Лето", months=[6, 7, 8])), "kamaz")
    yard.pick(yard.add(parking(2, name="Вариант", variant=2)), "bus")
    yard.add(parking(3, name="Гости", inputs={"guest": True}))
    yard.place()
    assert yard.layout() == {
        "Зима": ["kamaz", "bus"],
        "Лето": ["kamaz", "bus"],
        "Вариант": ["bus"],
        "Гости": [],
    }


def test_an_inventory_typed_by_hand_and_another_facilitys_vehicles_are_not_listed(engineer, yard):
    yard.set_fleet(KAMAZ, MAZ)
    assert yard.unplaced() == []
    site = yard.add(parking(1))
    yard.pick(site, "maz")
    other = Facility.objects.create(enterprise=yard.enterprise, name="Филиал")
    inventory_copy(engineer, yard.inventory, yard.inventory.year, other)
    yard.save(site, [])
    assert yard.unplaced() == ["parking kamaz"]


def test_what_cannot_be_placed_yet_says_why(api, yard):
    yard.set_fleet(KAMAZ)
    yard.make(**NO_WORKSHOPS, driveway=None)
    yard.set_fleet(KAMAZ, UAZ, FORKLIFT, {"name": "Неведомое"}, draft=True)
    found = api.get("api-fleet-placing", yard.inventory.pk)
    assert [row["obstacle"] for row in found["unplaced"]] == ["question", "step"]
    assert found["unclassed"] == ["Строка 4 «Неведомое»"]
    assert ("УАЗ" in yard.place(400)["detail"], yard.layout()) == (True, {PARK: ["kamaz"]})


def test_making_sites_twice_asks_first(yard):
    first = yard.make(if_made="ask")["results"]
    assert len(yard.make(409, if_made="ask")["sites"]) == len(first) == 5
    yard.set_fleet(KAMAZ, MAZ, DIGGER, FORKLIFT, BUS)
    [forklifts] = yard.make(if_made="rest", **FORKLIFT_WORK)["results"]
    assert (forklifts["site"]["scheme"], yard.layout()[PARK]) == ("forklifts", ["kamaz", "maz", "bus"])
    again = yard.make(if_made="replace")["results"]
    assert [each["site"]["number"] for each in again] == [each["site"]["number"] for each in first]
    assert (yard.inventory.live_sites().count(), yard.inventory.sites.count()) == (6, 11)


def test_a_mine_goes_to_sites_with_no_finding(yard):
    models = [KAMAZ, BUS, UAZ, DIGGER, FORKLIFT, UAZ | {"engine": "electric"}]
    units = [
        models[n % 6] | {"id": f"v{n}", "count": 1 + n % 5, "place": f"Участок {n % 7}"} for n in range(300)
    ]
    yard.set_fleet(*units)
    made = yard.make(**FORKLIFT_WORK)["results"]
    assert (len(made), yard.findings(), yard.unplaced(), yard.differences()) == (3 * 7 + 3, [], [], [])
