"""The fleet has become next year's: what each inventory is shown and offered."""

import pytest
from django.urls import reverse

from inventory.fleets.services.uses import fleet_comparison
from methods.explaining.describe import GROUNDS, object_text
from methods.fleet.classes import classify
from methods.fleet.replacing import FormerFleet
from methods.fleet.unit import FleetUnit
from methods.schemes.depots.vehicles import Vehicle
from tests.fleet.depots import BUS, DIGGER, KAMAZ, MAZ, UAZ
from tests.fleet.files import REFERENCE
from tests.reports.reading import pdf_text
from tests.support import Api, make_user

ONLY_PARKS = {"service": None, "wash": None, "driveway": None}
WARM = {"storage": "warm", "exit_km": [0.01, 0.03]}


def test_a_past_year_is_quiet_and_takes_nothing_newer_than_itself(api, yard):
    year = yard.inventory.year
    yard.set_fleet(KAMAZ, MAZ)
    yard.make(**ONLY_PARKS)
    yard.set_fleet(KAMAZ, BUS | {"year": year + 1}, BUS | {"id": "old", "year": year})
    rows = api.get("api-fleet-placing", yard.inventory.pk)["unplaced"]
    assert [(row["line"], row["is_newer"]) for row in rows] == [("bus", True), ("old", False)]
    later = yard.next_year()
    assert (yard.unplaced(), yard.unplaced(later)) == (["parking old"], ["parking bus", "parking old"])
    question = "уже есть инвентаризация за 2027 год"
    assert [api.page("inventory", pk).count(question) for pk in (yard.inventory.pk, later)] == [2, 0]
    assert "МАЗ" not in Api(make_user("reader", role="viewer")).page("inventory", yard.inventory.pk)
    assert yard.answer(True)["differences"] == []
    [note] = yard.make(**ONLY_PARKS, if_made="replace")["notes"]
    assert ("ПАЗ-3204" in note, list(yard.layout().values())) == (True, [["kamaz", "old"]])


@pytest.mark.parametrize(("chosen", "storage"), [(None, "unheated"), ("warm", "warm")])
def test_a_new_place_is_open_unless_the_user_chooses(api, yard, chosen, storage):
    yard.set_fleet(KAMAZ | {"place": "Гараж"})
    yard.make(**ONLY_PARKS, parking=WARM)
    yard.set_fleet(KAMAZ | {"place": "Гараж"}, BUS | {"place": "База"})
    [row] = api.get("api-fleet-placing", yard.inventory.pk)["unplaced"]
    assert row["new_site"]["inputs"] == ["Пробег до выезда, км: 0,01; 0,03"]
    yard.place(storages={row["new_site"]["key"]: chosen} if chosen else {})
    inputs = yard.inventory.sites.last().entry["inputs"]
    assert (inputs["storage"], inputs["exit_km"]) == (storage, WARM["exit_km"])


def test_a_new_place_is_modelled_on_an_open_site_and_refuses_a_storage_that_cannot_be(api, yard):
    units = [DIGGER | {"id": place, "place": place} for place in ("a", "b", "c")]
    yard.set_fleet(*units[:2])
    yard.make(**ONLY_PARKS, places=[{"name": "a", **WARM}])
    yard.set_fleet(*units)
    [row] = api.get("api-fleet-placing", yard.inventory.pk)["unplaced"]
    assert row["like"].endswith("— b")
    yard.place(400, storages={row["new_site"]["key"]: "preheated"})
    yard.place(400, storages={"parking d": "warm"})
    assert len(yard.layout()) == 2


@pytest.mark.parametrize(
    ("listed", "told"),
    [
        ({"count": 5}, True),
        ({"count": 7}, False),
        ({"count": 10}, False),
        ({"count": 5, "per_day": 6}, False),
    ],
)
def test_replacing_tells_when_vehicles_become_fewer_than_typed_departures(listed, told):
    changes = FormerFleet([KAMAZ | {"per_day": 7}], REFERENCE).changes([FleetUnit(**KAMAZ | listed)])
    assert (("7 на 10 шт.", "7 на 5 шт.") in [change[1:] for change in changes]) == told


def test_an_import_leads_to_the_newest_inventory_once_it_has_sites(api, yard):
    def landing(**query):
        return api.get("fleet-sites", yard.enterprise.pk, query={"imported": 1, **query}, status=302).url

    assert "imported=1" in api.page("fleet-import", yard.enterprise.pk)
    assert landing() == reverse("fleet-sites", args=[yard.enterprise.pk])
    yard.make()
    later = reverse("inventory", args=[yard.next_year()])
    assert landing() == landing(inventory=yard.inventory.pk) == f"{later}?fleet"


def test_differences_are_told_by_line_with_the_main_fact_first(yard):
    yard.set_fleet(KAMAZ, MAZ, BUS, DIGGER)
    yard.make()
    yard.set_fleet(KAMAZ | {"count": 5}, MAZ | {"payload_t": 20}, DIGGER)
    bus, kamaz, maz = fleet_comparison(yard.inventory).line_changes
    assert (bus.name, bus.is_gone, len(bus.sites)) == ("ПАЗ-3204", True, 4)
    assert kamaz.facts == [("Машин", "10", "5")]
    assert ("Моек в год", "500", "250") in [(row.what, row.before, row.after) for row in kamaz.numbers]
    assert maz.facts == [("Класс", "грузовой, 8–16 т, дизель, СНГ", "грузовой, свыше 16 т, дизель, СНГ")]


def test_an_analogue_is_named_briefly(api, yard):
    yard.set_fleet(UAZ)
    yard.make(**ONLY_PARKS)
    assert api.get("api-fleet", yard.enterprise.pk)["classes"][0]["title"] == (
        "легковой, 1,8–3,5 л, дизель, СНГ; по аналогу «легковой, зарубежный, свыше 1,8 до 3,5 л, дизель»"
    )


@pytest.mark.parametrize(("euro", "times"), [(2, 1), (0, 0)])
def test_the_report_says_once_what_foreign_means(api, yard, euro, times):
    yard.set_fleet(KAMAZ | {"euro": euro})
    yard.make(service=None, wash=None)
    job = api.post("api-inventory-exports", yard.inventory.pk, body={"kind": "report-pdf"})
    text = pdf_text(api.document(job))
    assert " ".join(text.split()).count("называет таблицы методики") == times


def test_own_factors_follow_their_grounds():
    factor = {
        "pollutant": "CO",
        "warmup_warm": 1,
        "warmup_cold": 2,
        "run_warm": 3,
        "run_cold": 4,
        "idle": 5.5,
    }
    unit = FleetUnit(**KAMAZ, own_factors={"values": [factor], "reason": "Протокол 7."})
    head, grounds = object_text(Vehicle(**classify(unit, REFERENCE).vehicle), REFERENCE).split(GROUNDS)
    assert head == "грузовой, 8–16 т, дизель, СНГ; свои удельные выбросы"
    assert grounds.startswith("Протокол 7. Удельные выбросы: [вещество: CO")
    assert grounds.endswith("холостой ход, г/мин: 5,5]")


def test_a_copy_within_the_year_keeps_what_was_taken_and_declined(api, yard):
    yard.set_fleet(KAMAZ)
    yard.make(**ONLY_PARKS)
    yard.set_fleet(KAMAZ | {"count": 20})
    yard.answer(False)
    copy = api.post("api-inventory-copy", yard.inventory.pk, body={"year": yard.inventory.year})["id"]
    assert yard.differences(copy) == []
    yard.set_fleet(KAMAZ | {"count": 30})
    assert yard.differences(copy) == yard.differences() != []
