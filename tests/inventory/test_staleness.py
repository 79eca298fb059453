"""What makes a stored result stale."""

from typing import Annotated

import pytest

from inventory.sources.models import Inventory, Site
from inventory.sources.services.inventories import inventory_copy, inventory_import, inventory_patch
from inventory.sources.services.sites import site_save
from methods.core.declarations import without_paperwork
from methods.core.fields import About
from methods.core.inventory_file import Climate, Header
from tests.support import driveway, inventory_of


@pytest.fixture
def inventory(engineer):
    return inventory_import(engineer, inventory_of(driveway()))


def test_a_new_field_is_digested_unless_it_is_marked():
    class NextClimate(Climate):
        wind: Annotated[float, About("Ветер")]
        station: Annotated[str, About("Станция", paperwork=True)]

    class NextHeader(Header):
        climate: NextClimate

    data = {"climate": {"wind": 5, "station": "ВДНХ"}, "assumptions": "Нет"}
    assert without_paperwork(NextHeader, data) == {"climate": {"wind": 5}}


@pytest.mark.parametrize(
    ("part", "change", "is_stale"),
    [
        ("enterprise", {"name": "Другое", "inn": "7700000000"}, False),
        ("climate", {"town": "Тверь", "source": "Справка"}, False),
        ("precision", {"gross_t": 3}, False),
        ("enterprise", {"year": 2031}, True),
        ("climate", {"mean_c": [1] * 12}, True),
        ("climate", {"mean_min_c": [-60] * 12}, True),
        ("climate", {"leaded_petrol": True}, True),
        ("conventions", {"seasonal_return": False, "gate_idle_min": None}, False),
        ("conventions", {"seasonal_return": True}, True),
        ("nox_split", {"no2": 0.5}, True),
        ("hydrocarbons", {"diesel": {"2704": 100}}, True),
    ],
)
def test_only_paperwork_leaves_results_current(engineer, inventory, part, change, is_stale):
    inventory_patch(engineer, inventory, **{part: inventory.header.get(part, {}) | change})
    assert inventory.sites.stale().exists() == is_stale


def test_a_site_s_digest_passes_over_its_paperwork(engineer, inventory):
    first = inventory.sites.get()
    paperwork = {"number": 7, "shop": 2, "name": "Другой", "stationary": True, "outlet": {"height_m": 5}}
    renamed = site_save(engineer, first, first.entry | paperwork, 1)
    assert (renamed.input_digest, renamed.result) == (first.input_digest, first.result)
    assert site_save(engineer, renamed, renamed.entry | {"months": [1]}, 2).input_digest != first.input_digest


def test_another_release_s_digest_stays_until_the_conditions_change(engineer, inventory):
    for rows in (Inventory.objects, Site._base_manager):
        rows.update(conditions_digest="as release 1.0.0 had it")
    inventory_patch(engineer, inventory, assumptions="Новые")
    same_year = inventory_copy(engineer, inventory, inventory.year)
    assert not Site.objects.stale().exists()
    next_year = inventory_copy(engineer, inventory, inventory.year + 1)
    inventory_patch(engineer, same_year, working_days=10)
    assert {site.inventory for site in Site.objects.stale()} == {same_year, next_year}
