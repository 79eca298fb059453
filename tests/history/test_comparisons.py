"""`driveway()` gives 7320 g of CO in the warm year of `inventory_of`, in step with its counts and days."""

import pytest

from inventory.operations.demo import demo_install
from inventory.sources.models import Inventory
from inventory.sources.services import results
from inventory.sources.services.inventories import inventory_copy, inventory_import, inventory_patch
from inventory.sources.services.sites import site_copy, site_create
from inventory.sources.services.trash import site_delete
from tests.cases import load_case
from tests.history.editing import edit, values
from tests.support import Api, driveway, inventory_of, run_jobs

CO = 0.00732


def variant_of(user, site, **group):
    return edit(user, site_copy(user, site, as_variant=True), group)


def test_variants_are_set_against_the_first(api, engineer, site):
    assert "Сравнить варианты" not in api.page("site", site.pk)
    half, _ = variant_of(engineer, site, per_day=5), variant_of(engineer, site, peak=1)
    variant_of(engineer, site, per_day=None)
    assert "Сравнить варианты" in api.page("site", site.pk)
    answer = api.get("api-site-variants", half.pk)
    fewer, calmer, broken = answer["variants"]
    assert (answer["base"]["id"], values(fewer["inputs"])) == (site.pk, [("10", "5")])
    assert fewer["gross_t"]["0337"] == pytest.approx(
        {"before": CO, "after": CO / 2, "difference": -CO / 2, "percent": -50}
    )
    assert (fewer["total_t"]["percent"], fewer["max_g_s"]["0337"]["percent"]) == pytest.approx((-50, 0))
    assert (calmer["total_t"]["percent"], calmer["max_g_s"]["0337"]["percent"]) == pytest.approx((0, -50))
    assert broken["total_t"] is None
    page = api.page("site-variants", site.pk)
    assert all(words in page for words in ("меньше на", "(−50,0 %)", "без изменений", "Исправьте вариант 4"))


def test_variants_are_never_stale_and_a_tiny_saving_is_not_zero(api, engineer, inventory, site):
    variant_of(engineer, site, per_day=9.9999)
    inventory_patch(engineer, inventory, working_days=10)
    assert api.get("api-site-variants", site.pk)["variants"][0]["gross_t"]["0337"]["before"] == pytest.approx(
        CO / 2
    )
    page = api.page("site-variants", site.pk)
    assert "−3,7·10⁻⁸" in page  # 0.00366 t · 0.00001
    assert "(−0,001 %)" in page


def test_a_streets_total_leaves_out_carbon_dioxide_and_parts_of_sums(api, engineer):
    inventory = inventory_import(engineer, load_case("street"))
    street = edit(engineer, inventory.sites.first(), {"stops": 2})
    variant_of(engineer, street, stops=1)
    (variant,) = api.get("api-site-variants", street.pk)["variants"]
    saved = {key: change["difference"] for key, change in variant["gross_t"].items()}
    counted = [
        tonnes for key, tonnes in saved.items() if not inventory.conditions.substances[key].outside_total
    ]
    assert saved["CO2"] < variant["total_t"]["difference"] == pytest.approx(sum(counted))
    assert sum(counted) < 0
    assert "отдельно: " in api.page("site-variants", street.pk)


def test_the_tab_appears_with_a_second_inventory_of_the_enterprise(api, engineer, inventory):
    stranger = inventory_import(
        engineer, inventory_of(driveway(), enterprise={"name": "Другое", "year": 2025})
    )
    assert ">Сравнение<" not in api.page("inventory", inventory.pk)
    assert "не с чем" in api.page("inventory-comparison", inventory.pk)
    api.get("api-inventory-comparison", inventory.pk, query={"with": stranger.pk}, status=404)
    nearer, copy = (inventory_copy(engineer, inventory, year) for year in (2027, 2028))
    assert ">Сравнение<" in api.page("inventory", inventory.pk)
    assert api.get("api-inventory-comparison", copy.pk)["before"] == inventory.pk
    picked = api.get("api-inventory-comparison", nearer.pk, query={"with": copy.pk})
    assert (picked["before"], picked["after"]) == (nearer.pk, copy.pk)


def test_a_sites_change_is_split_between_the_conditions_and_its_inputs(api, engineer, inventory, site):
    copy = inventory_copy(engineer, inventory, 2027)
    edit(engineer, copy.sites.get(number=6001), {"per_day": 40})
    inventory_patch(engineer, copy, working_days=10)
    answer = api.get("api-inventory-comparison", copy.pk)
    busier, same = answer["sites"]["results"]
    assert (values(answer["conditions"]), values(busier["inputs"])) == ([("20", "10")], [("10", "40")])
    assert answer["gross_t"]["0337"] == pytest.approx(
        {"before": 2 * CO, "after": 2.5 * CO, "difference": CO / 2, "percent": 25}
    )
    assert busier["causes_t"] == pytest.approx(
        {"conditions": -0.5 * site.total_t, "inputs": 1.5 * site.total_t}
    )
    assert (same["inputs"], same["causes_t"]["inputs"], same["max_g_s"]) == ([], 0, {})
    assert "Общие условия дали" in api.page("inventory-comparison", copy.pk)


def test_sites_match_by_id_then_by_number(api, engineer):
    inventory = inventory_import(engineer, inventory_of(*map(driveway, (1, 2, 3))))
    copy = inventory_copy(engineer, inventory, 2027)
    renumbered, remade, removed = copy.sites.all()
    for gone in (remade, removed):
        site_delete(engineer, gone)
    site_copy(engineer, edit(engineer, renumbered, number=9), as_variant=True)
    for number in (1, 2):
        site_create(engineer, copy, driveway(number))
    rows = api.get("api-inventory-comparison", copy.pk)["sites"]["results"]
    numbers = [tuple(row[side] and row[side]["number"] for side in ("before", "after")) for row in rows]
    assert numbers == [(None, 1), (3, None), (2, 2), (1, 9)]


def test_a_site_with_errors_is_not_taken_for_a_saving(api, engineer, inventory):
    copy = inventory_copy(engineer, inventory, 2027)
    edit(engineer, copy.sites.first(), {"per_day": None})
    answer = api.get("api-inventory-comparison", copy.pk)
    assert (answer["has_errors"], answer["sites"]["results"][0]["total_t"]) == (True, None)
    assert "неполный" in api.page("inventory-comparison", copy.pk)


def test_nothing_is_shown_while_the_other_inventory_is_recomputed(api, engineer, inventory, monkeypatch):
    copy = inventory_copy(engineer, inventory, 2027)
    assert api.get("api-inventory-comparison", copy.pk)["total_t"]["difference"] == 0
    monkeypatch.setattr(results, "CHUNK_GROUPS", 1)
    inventory_patch(engineer, inventory, working_days=10)
    assert "По веществам" not in api.page("inventory-comparison", copy.pk)
    api.get("api-inventory-comparison", copy.pk, status=202)
    run_jobs()
    assert api.get("api-inventory-comparison", copy.pk)["total_t"]["percent"] == pytest.approx(100)


def test_the_demo_has_a_year_and_a_variant_to_compare(db, django_user_model):
    demo_install("demo")
    api = Api(django_user_model.objects.get(username="engineer"))
    earlier = Inventory.objects.get(year=2025, facility__enterprise__name="ООО «Учебная автобаза»")
    depot = earlier.facility.inventories.first()
    rows = api.get("api-inventory-comparison", depot.pk)["sites"]["results"]
    assert {row["after"]["number"] for row in rows if row["inputs"] or not row["before"]} >= {
        6001,
        6003,
        6006,
    }
    (preheated,) = api.get("api-site-variants", depot.sites.get(variant=2).pk)["variants"]
    assert preheated["total_t"]["difference"] < 0
