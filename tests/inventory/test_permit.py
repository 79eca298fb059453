"""The permit: when it counts for form 2-ТП, and how its list of sources follows their numbers."""

import pytest

from inventory.sources.services import sites, trash
from inventory.sources.services.inventories import inventory_copy, inventory_import
from methods.core.builtin import builtin_edition
from methods.core.findings import InputError
from methods.explaining.dossier import dossier_from_file
from reports.documents.form_2tp.form import air_form
from tests.submissions.support import declared
from tests.support import inventory_of


def permitted(emitted, pdv_t, **header):
    header |= {"form_2tp": {"permit": {"pdv_t": pdv_t}}, "enterprise": {"name": "Завод", "year": 2026}}
    return inventory_of(declared({"0337": emitted}), **header)


def form_of(file):
    return air_form(dossier_from_file(file, builtin_edition()))


@pytest.mark.parametrize(
    ("valid_to", "counts"), [("2025-12-31", False), ("31.12.2025", False), ("2026-01-01", True), ("", True)]
)
def test_a_permit_that_ended_before_the_year_does_not_count(valid_to, counts):
    form = form_of(permitted(2, 12, permit={"number": "17", "valid_to": valid_to}))
    assert (form.filing.required, form.section3[0].cells["3"].printed) == (counts, 12 if counts else 0)
    assert any("до 31.12.2025" in remark for remark in form.remarks) is not counts


def test_an_impossible_date_is_refused():
    with pytest.raises(InputError, match=r"Действует до.*нужна дата"):
        form_of(permitted(2, 12, permit={"valid_to": "2026-02-30"}))


def test_a_permit_is_paperwork_and_runs_out_in_next_years_copy(api, engineer):
    plant, permit = inventory_import(engineer, permitted(2, 12)), {"number": "17", "valid_to": "2026-12-31"}
    digest = plant.conditions_digest
    api.put(
        "api-inventory",
        plant.pk,
        body={"version": plant.version, "header": plant.header | {"permit": permit}},
    )
    plant.refresh_from_db()
    copy = inventory_copy(engineer, plant, 2027)
    assert (plant.conditions_digest, copy.header["permit"]) == (digest, permit)
    assert ["Форму нужно сдать" in api.page("form-2tp", each.pk) for each in (plant, copy)] == [True, False]


@pytest.mark.parametrize(("emitted", "headline"), [(16, "Уточните"), (4, "Сдавать форму не требуется")])
def test_a_small_permit_does_not_reassure_a_large_emitter(emitted, headline):
    filing = form_of(permitted(emitted, 3)).filing
    assert (filing.required, filing.doubtful) == (False, emitted == 16)
    assert filing.reason.startswith(headline)


@pytest.fixture
def plant(engineer):
    """Source 1 has the ВСВ."""
    form = {"permit": {"pdv_t": 9, "vsv_t": 9, "vsv_sources": "0001"}}
    return inventory_import(
        engineer, inventory_of(declared({"0337": 1}, 1), declared({"0337": 2}, 2), form_2tp=form)
    )


def change(user, plant, at, variant=1, **fields):
    site = plant.live_sites().get(number=at, variant=variant)
    return sites.site_save(user, site, site.entry | fields, site.version)


def listed(plant):
    plant.refresh_from_db()
    return plant.header["form_2tp"]["permit"]["vsv_sources"], "carried" in plant.header


def test_the_list_follows_a_renumbered_source_and_does_not_pass_to_the_next(engineer, plant):
    change(engineer, plant, 1, number=7)
    change(engineer, plant, 2, number=1)
    assert listed(plant) == ("7", False)


def test_the_list_follows_variants_and_outlets(engineer, plant):
    sites.site_copy(engineer, plant.live_sites().get(number=1), as_variant=True)
    second = change(engineer, plant, 1, variant=2, number=7)
    sites.site_make_main(engineer, second)
    assert listed(plant) == ("7", False)
    for numbers, text in (((11, 12), "11, 12"), ((11, 13), "11, 13")):
        change(engineer, plant, 7, outlets=[{"number": n, "share_percent": 50} for n in numbers])
        assert listed(plant) == (text, False)


def test_a_deleted_sources_number_is_not_given_out_and_taking_it_is_marked(api, engineer, plant):
    first = plant.live_sites().get(number=1)
    trash.site_delete(engineer, first)
    assert sites.free_number(plant, 1) == 3
    trash.site_restore(engineer, first)
    assert listed(plant) == ("0001", False)
    trash.site_delete(engineer, first)
    change(engineer, plant, 2, number=1)
    assert all(
        "перешёл к другому источнику" in api.page(name, plant.pk) for name in ("inventory", "form-2tp")
    )
    api.post("api-inventory-confirm", plant.pk, body={"part": "vsv_sources"})
    assert listed(plant) == ("0001", False)
