"""The explanation of a site with too many groups to show them all."""

import re
from html import unescape

import pytest

from inventory.sources import figure_queries
from inventory.sources.services.inventories import inventory_import
from methods.explaining.outline import Outline
from methods.explaining.partial_run import EntangledError
from tests.methods import files
from tests.support import TRUCK, Api, driveway, inventory_of, make_user

CO = {"substance": "0337", "figure": "gross_t"}


def road(groups):
    """Group N makes N trips a day, and gives 6.1 g/km · 0.5 km · N · 240 days = 732 · N g of CO."""
    listed = [
        {"name": f"Колонна {n}", "vehicle": TRUCK, "per_day": n, "peak": 1} for n in range(1, groups + 1)
    ]
    return driveway(inputs={"length_km": 0.5, "groups": listed})


@pytest.fixture
def opened(db):
    user = make_user("engineer")
    return lambda entry: (Api(user), inventory_import(user, inventory_of(entry)).sites.get())


@pytest.fixture
def no_whole_trace(monkeypatch):
    monkeypatch.delattr(figure_queries, "site_trace")


def text(page):
    return " ".join(unescape(re.sub(r"(?s)<script.*?</script>|<[^>]+>", "", page)).split())


def links(page, containing):
    return [url for url in map(unescape, re.findall(r'hx-get="([^"]+)"', page)) if containing in url]


def test_groups_are_listed_from_the_largest_and_open_one_at_a_time(opened, no_whole_trace):
    api, site = opened(road(60))
    page = api.page("site-explanation", site.pk, **CO)
    assert "= 1,339560 т/год" in page  # 732 g · 1830
    assert "0,040992 + 0,041724 + 0,042456 + 0,043188 + 0,04392 + 1,12728 = 1,33956" in text(page)
    assert "сумма 55 остальных" in page
    assert re.findall(r">Колонна (\d+)<", page) == [str(n) for n in range(60, 10, -1)]
    assert "6,1" not in text(page)
    assert "Колонна 10<" in api.page("site-explanation", site.pk, **CO, page=2)

    group = text(api.page("site-explanation", site.pk, **CO, group=6))
    assert "Группа № 7: Колонна 7" in group
    assert "6,1 · 0,5 · 1680 · 10⁻⁶ = 0,005124" in group
    assert set(re.findall(r"Колонна (\d+)", group)) == {"7"}
    assert "Группы" in api.page("site-explanation", site.pk, **CO, group=60)
    api.get("site-explanation", site.pk, query={**CO, "substance": "0703"}, status=404)


def test_a_small_site_shows_every_group(opened):
    api, site = opened(road(20))
    assert text(api.page("site-explanation", site.pk, **CO)).count("6,1 · 0,5 ·") == 20


def test_an_edit_is_explained_at_once(opened):
    api, site = opened(road(21))
    assert "= 0,169092 т/год" in api.page("site-explanation", site.pk, **CO)  # 732 g · 231
    site.entry["inputs"]["length_km"] = 1
    api.put("api-site", site.pk, body={"version": site.version, "site": site.entry})
    assert "= 0,338184 т/год" in api.page("site-explanation", site.pk, **CO)


def test_tables_come_in_pages_whose_figures_open(opened, no_whole_trace):
    entry = files.site("machines_by_fuel", copies=30)
    for count, group in enumerate(entry["inputs"]["groups"], 1):
        group["count"] = count
    api, site = opened(entry)
    page = api.page("site-details", site.pk, page=2)
    assert set(re.findall(r"Группа (\d+)", page)) == {str(n) for n in range(21, 31)}
    last = text(api.client.get(links(page, "table=")[-1]).content.decode())
    shown = re.findall(r'hx-target="#drawer-body">([^<]+)</button>', page)[-1]
    assert f"· 30 = {shown} т/год" in last
    assert "Группа № 21" in api.client.get(links(page, "group=")[0]).content.decode()


def test_a_site_that_cannot_be_taken_apart_is_folded_from_its_whole_trace(opened, monkeypatch):
    def entangled(*_):
        raise EntangledError

    api, site = opened(road(21))
    queries = [CO, {**CO, "group": 3}, {**CO, "figure": "max_g_s"}]

    def lines():
        pages = (api.page("site-explanation", site.pk, **query) for query in queries)
        return [list(map(text, re.findall(r"<span data-numbers>.*?</b>", page))) for page in pages]

    expected = lines()
    assert all(expected)
    monkeypatch.setattr(Outline, "_run", entangled)
    assert lines() == expected
    assert "Колонна 21" in api.page("site-details", site.pk)


def test_a_regulator_gets_the_same_folded_figure_from_the_stored_trace(opened):
    reviewer = make_user("reviewer", organisation="Надзор", kind="regulator")
    api, site = opened(road(60))
    sent = api.post(
        "api-inventory-submissions", site.inventory_id, body={"regulator": reviewer.organisation_id}
    )
    asked = {"site": site.entry["id"], **CO}
    page = Api(reviewer).page("submission-explanation", sent["id"], **asked)
    assert "0,043188 + 0,04392 + 1,12728 = 1,33956" in text(page)
    assert "6,1" not in text(page)
    group = api.client.get(links(page, "group=59")[0]).content.decode()
    assert "6,1 · 0,5 · 14400 · 10⁻⁶ = 0,04392" in text(group)
