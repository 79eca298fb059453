"""An inventory against a fleet that goes on changing."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from inventory.fleets.models import Fleet
from inventory.fleets.services.absences import inventory_absences
from inventory.fleets.services.uses import fleet_comparison
from inventory.operations.demo import Demo, fleet
from inventory.operations.demo import depot as demo_depot
from inventory.sources.models import Inventory, Site
from methods.fleet.lines import all_lines
from tests.fleet.depots import DIGGER, KAMAZ, MAZ, parking

PER_DAY, PEAK = "«КамАЗ-55111»: Выездов в сутки", "«КамАЗ-55111»: Выездов в пик"
DOUBLED = [(PER_DAY, "8", "16", False), (PEAK, "2", "4", False)]


@pytest.fixture
def site(yard):
    site = yard.add(parking(6001))
    yard.pick(site, "kamaz", "maz")
    return site


def double(yard, **options):
    yard.set_fleet(KAMAZ | {"count": 20}, MAZ, **options)


def test_a_change_is_shown_and_made_only_when_accepted(api, yard, site):
    before = yard.groups(site)
    assert yard.differences() == []
    double(yard)
    assert (yard.differences(), yard.groups(site)) == (DOUBLED, before)
    assert "Обновить по парку" in api.page("inventory", yard.inventory.pk)
    assert yard.answer(True)["differences"] == []
    kamaz, maz = yard.groups(site)
    assert (kamaz["id"], kamaz["per_day"], maz) == (before[0]["id"], 16, before[1])
    assert kamaz["comment"] == before[0]["comment"].replace("10 шт.", "20 шт.")


def test_a_declined_change_is_offered_once(yard, site):
    before = yard.groups(site)
    yard.set_fleet(KAMAZ | {"count": 20})
    yard.answer(False)
    yard.save(site, before)
    assert (yard.differences(), yard.groups(site)) == ([], before)
    yard.set_fleet(KAMAZ | {"count": 30})
    assert (PER_DAY, "8", "24", False) in yard.differences()


def test_a_number_typed_in_the_site_stays_while_the_class_follows(yard, site):
    kamaz, maz = yard.groups(site)
    yard.save(site, [kamaz | {"per_day": 3}, maz])
    assert yard.differences() == []
    yard.set_fleet(KAMAZ | {"count": 20, "euro": 2}, MAZ)
    assert (PER_DAY, "3", "16", True) in yard.differences()
    yard.answer(True)
    kamaz = yard.groups(site)[0]
    assert (kamaz["per_day"], kamaz["vehicle"]["origin"]) == (3, "foreign")
    assert kamaz["comment"].endswith("затем числа уточнены на участке")
    assert yard.differences() == []


def test_removed_and_added_lines_are_shown_but_a_line_being_typed_is_not(yard, site):
    yard.set_fleet(KAMAZ | {"count": "2о"}, DIGGER | {"id": "new", "name": "Новый"}, draft=True)
    assert yard.differences() == [("«МАЗ-5551»", "есть", "нет: будет удалена", False)]
    assert yard.standing()["added"] == ["Новый"]
    assert yard.answer(True)["added"] == ["Новый"]
    assert [group["name"] for group in yard.groups(site)] == ["КамАЗ-55111"]


def test_an_answer_to_an_older_fleet_is_refused(api, yard, site):
    double(yard)
    api.post("api-fleet-use", yard.inventory.pk, body={"accept": True, "version": 1}, status=409)


def test_each_year_answers_for_itself(api, yard, site):
    kamaz, maz = yard.groups(site)
    yard.save(site, [kamaz, maz | {"per_day": 1}])
    double(yard)
    copy = api.post("api-inventory-copy", yard.inventory.pk, body={"year": 2027})["id"]
    assert yard.differences(copy) == DOUBLED
    yard.answer(True, copy)
    assert (yard.differences(copy), yard.differences()) == ([], DOUBLED)
    assert [group["per_day"] for group in yard.groups(Site.objects.get(inventory=copy).pk)] == [16, 1]


def test_machines_are_a_year_older_next_year(api, yard):
    yard.pick(yard.add_empty("machines_by_power"), "digger")
    copy = api.post("api-inventory-copy", yard.inventory.pk, body={"year": 2027})["id"]
    assert yard.differences(copy) == [("«ЭО-4225»: Возраст, лет", "8", "9", False)]


def test_a_copied_enterprise_has_a_fleet_of_its_own(api, yard, site):
    kamaz, maz = yard.groups(site)
    yard.save(site, [kamaz, maz | {"per_day": 1}])
    enterprise = api.post("api-enterprise-copy", yard.enterprise.pk)["id"]
    copy = Inventory.objects.get(facility__enterprise=enterprise).pk
    assert api.get("api-fleet", enterprise)["units"][0] == KAMAZ
    assert yard.differences(copy) == []
    double(yard, enterprise=enterprise)
    assert (yard.differences(copy), yard.differences()) == (DOUBLED, [])


@pytest.mark.parametrize(
    ("other", "is_excess"),
    [
        (parking(6002), True),
        (parking(6002, months=[1]), True),
        (parking(6002, variant=2), False),
        (parking(6002, inputs={"guest": True}), False),
        ({"number": 6002, "scheme": "driveway", "inputs": {"groups": []}}, False),
    ],
)
def test_more_vehicles_leave_than_there_are(api, yard, site, other, is_excess):
    yard.pick(yard.add(other), "kamaz")
    excess = {"name": "КамАЗ-55111", "leaving": 16, "vehicles": 10, "sites": [6001, 6002]}
    assert yard.standing()["excesses"] == ([excess] if is_excess else [])
    assert ("выезжает больше машин" in api.page("inventory", yard.inventory.pk)) == is_excess


def test_a_summer_and_a_winter_car_park_hold_the_same_vehicles(yard):
    for number, months in ((1, [1, 2, 12]), (2, [6, 7, 8])):
        yard.pick(yard.add(parking(number, months=months)), "kamaz")
    assert yard.standing()["excesses"] == []


def test_the_notices_take_a_fixed_number_of_queries(api, yard):
    counts = []
    for number in range(1, 4):
        yard.pick(yard.add(parking(number)), "kamaz")
        with CaptureQueriesContext(connection) as queries:
            fleet_comparison(yard.inventory)
        counts.append(len(queries))
    assert len(set(counts)) == 1


def test_the_demo_fleet_agrees_with_the_demo_depot(engineer):
    demo = Demo({"engineer": engineer})
    demo_depot.populate(demo)
    depot = demo.inventories["depot"]
    results = list(depot.live_sites().values_list("result", flat=True))
    fleet.populate(demo)
    assert list(depot.live_sites().values_list("result", flat=True)) == results
    standing = fleet_comparison(depot)
    assert (standing.differences, standing.excesses) == ([], [])
    assert inventory_absences(depot, standing.fleet, standing.use, standing.sites).open == []
    lines = {line.id: line for line in all_lines(Fleet.objects.get().units, depot.conditions)}
    for site in depot.live_sites().filter(number__in=[6001, 1]):
        for group in site.entry["inputs"]["groups"]:
            line = lines[group["fleet_id"]]
            assert group["per_day"] == line.unit.count


def test_what_last_year_declined_is_offered_to_the_next(yard, site):
    double(yard)
    yard.answer(False)
    assert (yard.differences(), yard.differences(yard.next_year())) == ([], DOUBLED)


def test_selling_trucks_puts_no_warning_on_a_past_year(yard, site):
    copy = yard.next_year()
    yard.set_fleet(KAMAZ | {"count": 5}, MAZ)
    assert [len(yard.standing(each)["excesses"]) for each in (None, copy)] == [0, 1]


def test_an_excess_can_be_dismissed_until_the_departures_change(api, yard, site):
    yard.set_fleet(KAMAZ | {"count": 5}, MAZ)
    standing = api.post("api-fleet-excesses", yard.inventory.pk, body={"version": yard.standing()["version"]})
    assert (standing["excesses"], len(standing["differences"])) == ([], 2)
    yard.pick(yard.add(parking(6002)), "kamaz")
    assert [excess["leaving"] for excess in yard.standing()["excesses"]] == [12]


def test_keeping_the_old_numbers_dismisses_their_excess_too(yard, site):
    yard.set_fleet(KAMAZ | {"count": 5}, MAZ)
    assert yard.answer(False)["excesses"] == []
