"""What the method lacks is asked once for a model, and the answer reaches its sites."""

import pytest

from inventory.sources.models import Site
from tests.fleet.depots import GAS_BUS, KAMAZ, SEDAN, UAZ, parking
from tests.reports.reading import pdf_text


def asked(yard):
    return yard.api.get("api-fleet-questions", yard.enterprise.pk)


def answer(yard, status=200, **body):
    body = {"version": asked(yard)["version"]} | body
    return yard.api.post("api-fleet-questions", yard.enterprise.pk, body=body, status=status)


def test_a_model_is_asked_once_whatever_its_places_and_spelling(yard):
    other = GAS_BUS | {"id": "gas2", "name": "ЛИАЗ 5292", "place": "Филиал", "count": 3}
    yard.set_fleet(KAMAZ, GAS_BUS, SEDAN, other, UAZ)
    found = [(each["name"], each["count"], each["is_blocking"]) for each in asked(yard)["questions"]]
    assert found == [("УАЗ-315148", 1, True), ("ЛиАЗ-5292", 4, False), ("Kia Rio", 1, False)]
    assert answer(yard)["questions"] == []
    assert (yard.make()["notes"], yard.findings()) == ([], [])


def test_an_answer_reaches_sites_made_earlier_and_leaves_their_numbers(yard):
    yard.set_fleet(GAS_BUS, UAZ)
    site = yard.add(parking(6001))
    bus, uaz = yard.pick(site, "gas", "uaz")
    yard.save(site, [bus | {"per_day": 5}, uaz])
    yard.add(parking(6001, bus, variant=2))
    yard.add(parking(6002, {"name": "лиаз 5292", "vehicle": bus["vehicle"], "per_day": 1, "peak": 1}))
    assert sorted(yard.findings()) == ["cng_as_petrol"] * 3 + ["no_such_row"]
    assert answer(yard)["changed_sites"] == 3
    assert (yard.findings(), yard.differences(), yard.groups(site)[0]["per_day"]) == ([], [], 5)


def test_a_groups_own_analogue_is_not_overwritten(yard):
    yard.set_fleet(UAZ)
    site = yard.add(parking(6001))
    [uaz] = yard.pick(site, "uaz")
    own = [uaz | {"vehicle": uaz["vehicle"] | {"analogue": {"row": "truck|cis|1|diesel", "reason": "Моё"}}}]
    yard.save(site, own)
    assert (answer(yard)["changed_sites"], yard.groups(site)) == (0, own)


def test_last_year_is_offered_the_answer_and_does_not_move(yard):
    yard.set_fleet(SEDAN)
    site = yard.add(parking(6001))
    before = yard.pick(site, "sedan")
    copy = yard.next_year()
    answer(yard)
    assert yard.groups(Site.objects.get(inventory=copy).pk)[0]["vehicle"]["catalyst"] == "three_way"
    assert (yard.groups(site), len(yard.differences()), yard.differences(copy)) == (before, 1, [])


def test_no_catalyst_is_an_answer_that_sticks(yard):
    yard.set_fleet(SEDAN)
    yard.make()
    answered = answer(yard, answers={asked(yard)["questions"][0]["id"]: 2})
    assert (answered["questions"], answered["changed_sites"], yard.differences()) == ([], 0, [])


def test_a_program_that_has_not_answered_gets_sites_without_errors_and_is_told_why(yard):
    yard.set_fleet(UAZ, SEDAN)
    [note] = yard.make()["notes"]
    assert ("УАЗ-315148" in note, yard.findings()) == (True, [])
    assert [each["name"] for each in asked(yard)["questions"]] == ["Kia Rio"]


@pytest.mark.parametrize(
    ("body", "status"),
    [
        ({"version": 1}, 409),
        ({"answers": {"none": 0}}, 400),
        ({"inventories": [10**6]}, 400),
        (-1, 400),
        (9, 400),
    ],
)
def test_a_faulty_answer_changes_nothing(yard, body, status):
    yard.set_fleet(UAZ)
    before = asked(yard)
    answer(
        yard,
        status,
        **(body if isinstance(body, dict) else {"answers": {before["questions"][0]["id"]: body}}),
    )
    assert asked(yard) == before


def test_the_report_prints_the_reason_for_an_analogue(api, yard):
    yard.set_fleet(UAZ)
    yard.make(driveway=None, service=None, wash=None)
    job = api.post("api-inventory-exports", yard.inventory.pk, body={"kind": "report-pdf"})
    assert "та же категория, тот же класс, дизель" in " ".join(pdf_text(api.document(job)).split())
