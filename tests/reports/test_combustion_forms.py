"""Boilers and generators in form 2-ТП and in the tables of order №871."""

from methods.core.paperwork import Precision
from reports.documents.form_2tp.data import form_data
from reports.documents.form_2tp.form import air_form
from reports.documents.order_871.emission import mobile_table
from reports.documents.order_871.release import release_table
from reports.documents.order_871.survey import Survey
from tests.methods.files import inventory, site
from tests.reports.depots import dossier_for


def cells(table, entry, *columns):
    [record] = table(Survey(dossier_for(inventory(entry)), Precision())).records
    return [getattr(record.before[at], "value", record.before[at]) for at in columns]


def hours_and_count(entry):
    return cells(release_table, entry, 7, 8, 9)


def test_they_burn_fuel_unless_the_site_says_otherwise():
    """Of CO the boiler gives 1.44 t, the diesel 26 · 2 kg, and the petrol generator 0.94 kg."""
    sites = [site("boiler", number=1), site("diesel_unit", number=2), site("petrol_generator", number=3)]
    assert form_data(air_form(dossier_for(inventory(*sites))))["section5"]["503"] == {"3": 1.493, "4": 0}
    sites[1]["burns_fuel"] = False
    assert form_data(air_form(dossier_for(inventory(*sites))))["section5"]["503"] == {"3": 1.441, "4": 0.052}


def test_hours_and_counts_come_from_the_groups_unless_they_are_entered():
    assert hours_and_count(site("boiler")) == [None, 5000, 1]
    assert hours_and_count(site("boiler", release={"hours_per_year": 4000})) == [None, 4000, 1]
    assert hours_and_count(site("petrol_generator", group={"count": 3})) == [2, 100, 3]
    assert hours_and_count(site("diesel_unit")) == [None, None, 1]


def test_the_hours_of_boilers_that_take_turns_are_left_to_the_user():
    assert hours_and_count(site("boiler", group={"simultaneous": True}, copies=2)) == [None, 5000, 2]
    assert hours_and_count(site("boiler", copies=2)) == [None, None, 2]


def test_a_mobile_generator_names_its_fuel():
    entry = site("diesel_unit", group={"hours_per_year": 120}, stationary=False)
    assert cells(mobile_table, entry, 2, 4, 6) == [1, "дизельное топливо", 120]


def test_the_form_names_the_stationary_sites_with_a_slip_of_units():
    slip = {"per_year": 185_400}
    sites = [
        site("boiler", number=1, name="Верная"),
        site("boiler", number=2, name="Котельная", group=slip),
        site("boiler", number=3, name="Передвижная", group=slip, stationary=False),
    ]
    [remark] = air_form(dossier_for(inventory(*sites))).remarks
    assert "на участках: 0002 Котельная. " in remark
    assert air_form(dossier_for(inventory(sites[0]))).remarks == []
