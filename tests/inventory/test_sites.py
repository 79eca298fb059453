import pytest

from inventory.audit.models import AuditRow
from inventory.history.states import states_fill
from inventory.sources.models import Site
from methods.core.scheme import schemes
from tests.support import driveway, inventory_of


@pytest.fixture
def inventory(api):
    sites = driveway(6001), driveway(6002, link={"to": 6001, "simultaneous": True}), driveway(6003)
    return api.post("api-inventory-import", body=inventory_of(*sites))["id"]


def site(api, inventory, number):
    return next(
        each for each in api.get("api-sites", inventory)["results"] if each["site"]["number"] == number
    )


def save(api, current, status=200, draft=False, **changes):
    body = {"version": current["version"], "site": current["site"] | changes, "draft": draft}
    return api.put("api-site", current["id"], body=body, status=status)


def test_an_edit_recomputes_that_site_alone_and_leaves_an_audit_row(api, inventory, engineer):
    others = list(Site.objects.exclude(number=6001).values())
    current = site(api, inventory, 6001)
    saved = save(api, current, inputs=driveway(per_day=30)["inputs"])
    assert saved["result"]["emissions"]["0337"]["gross_t"] == pytest.approx(3 * 0.00732)
    assert list(Site.objects.exclude(number=6001).values()) == others
    row = AuditRow.objects.first()
    states_fill([row], Site.objects.all())
    assert (row.user, row.before, row.after) == (engineer, current["site"], saved["site"])


def test_a_stale_edit_is_refused_with_both_versions(api, inventory):
    current = site(api, inventory, 6001)
    save(api, current, name="Первый")
    conflict = save(api, current, name="Второй", status=409)
    assert conflict["differences"] == [["Наименование участка", "Первый", "Второй"]]
    assert site(api, inventory, 6001)["site"]["name"] == conflict["saved"]["name"] == "Первый"


def test_faulty_inputs_are_kept_only_as_a_draft_and_give_no_figures(api, inventory):
    current, inputs = site(api, inventory, 6001), driveway(per_day="много")["inputs"]
    refusal = save(api, current, inputs=inputs, status=400)
    assert refusal["errors"][0]["path"] == ["inputs", "groups", 0, "per_day"]
    assert site(api, inventory, 6001) == current

    draft = save(api, current, inputs=inputs, draft=True)
    assert (draft["result"], draft["site"]["inputs"]["groups"][0]["per_day"]) == (None, "много")
    assert "per_day" in api.get("api-inventory-results", inventory, status=400)["detail"]
    for part in ("site-explanation", "site-details"):
        assert "нужно число" in api.page(part, current["id"])
    assert "нужно число" in api.page("crosscheck-comparison", inventory)
    assert "неполный" in api.page("inventory", inventory)
    assert "есть ошибки" in api.page("inventory-summary", inventory)


@pytest.mark.parametrize(
    "inputs",
    [
        {"groups": [1]},
        {"groups": "x"},
        {},
        {"groups": [], "length_km": float("nan")},
        {"groups": [{}] * 1001},
    ],
)
def test_a_draft_that_the_editor_could_not_show_is_refused(api, inventory, inputs):
    current = site(api, inventory, 6001)
    save(api, current, inputs=inputs, draft=True, status=400)
    assert site(api, inventory, 6001) == current


@pytest.mark.parametrize(
    ("number", "changes", "cause"),
    [
        (6003, {"number": 6001}, "номер уже есть"),
        (6003, {"link": {"to": 7000}}, "участка 7000 нет"),
        (6003, {"link": {"to": 6002}}, "сам входит в другой"),
        (6001, {"link": {"to": 6003}}, "уже входят другие"),
        (6003, {"link": {"to": 6003}}, "сам с собой"),
    ],
)
def test_rules_between_sites_hold_even_for_a_draft(api, inventory, number, changes, cause):
    assert cause in save(api, site(api, inventory, number), draft=True, status=400, **changes)["detail"]


def test_a_link_follows_a_new_number(api, inventory):
    save(api, site(api, inventory, 6001), number=6010)
    assert site(api, inventory, 6002)["site"]["link"] == {"to": 6010, "simultaneous": True}


def test_deleting_unlinks_and_the_undo_links_again(api, inventory):
    before, main = api.get("api-inventory-results", inventory), site(api, inventory, 6001)
    api.delete("api-site", main["id"])
    assert "link" not in site(api, inventory, 6002)["site"]
    assert "6001 Проезд" in api.page("bin")
    api.post("api-site-restore", main["id"])
    assert api.get("api-inventory-results", inventory) == before


def test_a_restored_site_takes_a_free_number_if_its_own_is_gone(api, inventory):
    gone = site(api, inventory, 6003)
    api.delete("api-site", gone["id"])
    api.post("api-sites", inventory, body={"site": driveway(6003)})
    assert api.post("api-site-restore", gone["id"])["site"]["number"] == 6004


def test_a_copy_counts_in_totals_and_a_variant_does_not(api, inventory):
    original = site(api, inventory, 6001)
    copy = api.post("api-site-copy", original["id"], body={})["site"]
    variant = api.post("api-site-copy", original["id"], body={"as_variant": True})["site"]
    assert (copy["number"], variant["number"], variant["variant"]) == (6004, 6001, 2)
    assert len({original["site"]["id"], copy["id"], variant["id"]}) == 3
    assert api.get("api-inventory-results", inventory)["totals"]["0337"]["gross_t"] == pytest.approx(
        4 * 0.00732
    )


def test_every_site_type_starts_as_a_draft_that_opens(api, inventory):
    numbers = {}
    for scheme in schemes().values():
        for index, site_type in enumerate(scheme.types):
            made = api.post("api-sites", inventory, body={"scheme": scheme.key, "type": index})
            assert Site.objects.get(pk=made["id"]).type_label == site_type.label
            assert site_type.title in api.page("site", made["id"])
            numbers[site_type.number] = made["site"]["number"]
    assert set(range(1, 18)) <= set(numbers)
    assert numbers[3] < 6001 < numbers[1]


def test_the_usual_pair_is_offered_first(api, depot):
    machinery = depot.sites.get(number=6002)
    editor = api.get("site", machinery.pk).context["editor"]
    link = next(field for field in editor["description"]["fields"] if field["name"] == "link")
    assert link["fields"][0]["options"][0] == {"value": 6001, "title": "6001 Открытая стоянка — обычная пара"}


def test_users_text_stays_text_in_pages(api):
    name = "<script>alert(1)</script>"
    group = driveway()["inputs"]["groups"][0] | {"name": name}
    file = inventory_of(driveway(name=name, inputs={"length_km": 1, "groups": [group]}))
    inventory = api.post("api-inventory-import", body=file | {"enterprise": {"name": name, "year": 2026}})[
        "id"
    ]
    pk = Site.objects.get().pk
    pages = [api.page(page, inventory) for page in ("inventory", "inventory-summary", "inventory-settings")]
    pages += [api.page("clients"), api.page("site", pk), api.page("site-details", pk)]
    pages.append(api.page("site-explanation", pk, substance="0337", figure="gross_t"))
    assert [page for page in pages if name in page or "&lt;script&gt;" not in page] == []


def test_own_factors_that_leave_out_a_pollutant_are_warned_about(api, inventory):
    factor = dict.fromkeys(["warmup_warm", "warmup_cold", "run_warm", "run_cold", "idle"], 1) | {
        "pollutant": "CO"
    }
    [group] = driveway()["inputs"]["groups"]
    group["vehicle"] = group["vehicle"] | {"own_factors": {"values": [factor], "reason": "Паспорт"}}
    [found] = save(api, site(api, inventory, 6001), inputs={"length_km": 1, "groups": [group]})["findings"]
    assert found["message"].endswith("не учтены: CH, NOx, SO2, C (сажа)")


def test_what_is_kept_for_pages_follows_every_edit(api, inventory):
    def left_out():
        return api.get("api-form-2tp", inventory)["left_out_t"]["0337"]

    assert left_out() == pytest.approx(3 * 0.00732)
    edited = save(api, site(api, inventory, 6003), inputs=driveway(per_day=20)["inputs"])
    assert left_out() == pytest.approx(4 * 0.00732)
    api.delete("api-site", edited["id"])
    assert left_out() == pytest.approx(2 * 0.00732)


def test_a_type_is_chosen_by_its_key_or_its_position(api, inventory):
    types = [kind for scheme in api.get("api-schemes")["results"] for kind in scheme["types"]]
    assert len({kind["key"] for kind in types} - {""}) == len(types)
    for given in ("parking_warm", 2):
        made = api.post("api-sites", inventory, body={"scheme": "parking", "type": given})
        assert made["site"]["inputs"]["storage"] == "warm"
    for given in ("machinery_warm", "2", 6, -1, True, 1.5):
        refusal = api.post("api-sites", inventory, body={"scheme": "parking", "type": given}, status=400)
        assert len(refusal["errors"]) == 1
