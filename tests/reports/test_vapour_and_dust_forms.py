"""Fuel vapour and dust in form 2-ТП and in the tables of order №871."""

from methods.core.paperwork import Precision
from reports.documents.form_2tp.data import form_data
from reports.documents.form_2tp.form import air_form
from reports.documents.order_871.release import release_table
from reports.documents.order_871.survey import Survey
from tests.methods.files import inventory, site
from tests.reports.depots import dossier_for

SCHEMES = ("fuel_station", "tank", "oil_trap", "bulk_handling", "bulk_pile", "by_factor")


def dossier():
    station = site("fuel_station", group={"tank": None}, number=6001)
    others = (site(key, number=number) for number, key in enumerate(SCHEMES[1:], 6002))
    return dossier_for(inventory(station, *others))


def test_dust_is_solid_and_vapour_is_not():
    """Handling gives 0.192 t and the pile 0.047 t. The vapour is 0.0081 + 0.0013 + 0.2766 + 0.04 t."""
    section = form_data(air_form(dossier()))["section1"]
    assert (section["102"]["7"], section["103"]["7"]) == (0.239, 0.326)


def test_each_site_is_a_source_of_release():
    assert len(release_table(Survey(dossier(), Precision())).records) == len(SCHEMES)
