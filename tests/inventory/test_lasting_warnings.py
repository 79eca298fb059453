"""Warnings that must outlive the page on which their cause was typed."""

from importlib import import_module

import pytest
from django.apps import apps

from inventory.calendars.inputs import CalendarInput
from inventory.calendars.services import calendar_save
from inventory.sources.models import Site
from inventory.sources.services.inventories import inventory_copy, inventory_edit, inventory_import
from inventory.sources.services.results import inventory_dossier
from inventory.submissions.services.drafts import fingerprint
from methods.core.builtin import towns
from reports.documents.options import ExportOptions
from reports.kinds import KINDS
from reports.writers.blocks import no_progress
from tests.reports.reading import docx_text
from tests.submissions.support import declared
from tests.support import inventory_of

TYPED = {"town": "Урюпинск", "source": "Справка № 1", "mean_c": [3] * 12}


def retyped(user, plant, **climate):
    header = plant.header | {"climate": plant.header["climate"] | climate}
    return inventory_edit(user, plant, header, plant.version)


@pytest.mark.parametrize("climate", [towns()["Омск"], TYPED], ids=["built-in", "typed"])
def test_another_towns_temperatures_are_warned_of_until_mended(api, engineer, climate):
    plant = inventory_import(engineer, inventory_of(declared({"0337": 1}), climate=climate))
    assert plant.header_findings == []
    plant, said = retyped(engineer, plant, town="Томск"), f"для другого пункта: {climate['town']}"
    plant = retyped(engineer, plant, leaded_petrol=False)
    copy = inventory_copy(engineer, plant, plant.year + 1)
    report = docx_text(KINDS["report-docx"].render(inventory_dossier(plant), ExportOptions(), no_progress))
    texts = (report, api.page("inventory-sending", plant.pk), api.page("inventory", copy.pk))
    assert [said in text for text in texts] == [True] * 3
    assert retyped(engineer, plant, source=f"Ближайшая станция — {climate['town']}").header_findings == []
    assert retyped(engineer, copy, mean_c=[20] * 12).header_findings == []


def test_the_notice_names_the_enterprises_new_town(api, engineer):
    plant = inventory_import(engineer, inventory_of(climate=TYPED))
    calendar_save(engineer, plant.facility.enterprise, CalendarInput(town="Омск"), 0)
    assert "другой город: Омск. Эта инвентаризация считается по своим прежним температурам" in api.page(
        "inventory", plant.pk
    )


def test_a_linked_site_of_an_earlier_release_gets_its_warning_unedited(api, engineer):
    linked = declared({"0337": 1}, 2, link={"to": 1}, stationary=False)
    plant = inventory_import(engineer, inventory_of(declared({"0337": 1}), linked))
    Site._base_manager.update(findings=[], warning_count=0)
    signed = fingerprint(plant)
    import_module("inventory.sources.migrations.0004_recheck_linked_sites").recheck(apps, None)
    [warning] = api.get("api-inventory-results", plant.pk)["warnings"]
    assert (warning["code"], fingerprint(plant)) == ("set_on_linked_site", signed)
