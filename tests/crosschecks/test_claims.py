import io

import openpyxl
import pytest

from inventory.crosschecks.models import Crosscheck
from inventory.crosschecks.sheet import claims_sheet
from inventory.sources.models import Site
from tests.cases import CASES, load_case
from tests.support import Api, driveway, inventory_of, make_user


@pytest.fixture
def reviewer(db):
    return Api(make_user("reviewer", organisation="Надзор", kind="regulator"))


@pytest.fixture
def check(reviewer):
    return reviewer.post("api-inventory-import", body=inventory_of(driveway(id="road", name="=1+1")))["id"]


def claim(reviewer, check, *claims, status=200):
    return reviewer.put("api-claims", check, body={"version": 0, "claims": list(claims)}, status=status)


@pytest.mark.parametrize(
    ("claimed", "differs"),
    [
        *((0.00732, False), (0.00738, False), (0.0074, True), (0, True), (0.007, True)),
        *(("0,007", False), ("7e-3", False), ("7·10⁻³", False), ("0,0070", True), ("7.0E-03", True)),
        *(("0,008", True), ("0,01", True), ("0", True), ("0,000", True)),
    ],
)
def test_a_claim_differs_past_the_tolerance_and_its_printed_rounding(reviewer, check, claimed, differs):
    field = "gross_t_printed" if isinstance(claimed, str) else "gross_t"
    claim(reviewer, check, {"source": "road", "substance": "0337", field: claimed})
    [row] = reviewer.get("api-discrepancies", check)["results"]
    assert (row["ours"], row["differs"]) == (pytest.approx(0.00732), differs)
    assert row["within_rounding"] == (isinstance(claimed, str) and not differs)


@pytest.mark.parametrize("as_text", [True, False])
def test_trailing_zeros_hide_no_difference(reviewer, as_text):
    check = reviewer.post("api-inventory-import", body=load_case("claims", "claims"))["id"]
    ids, claims = dict(Site.objects.values_list("number", "uid")), {}
    for line in (CASES / "claims" / "claims.tsv").read_text(encoding="utf-8").splitlines():
        number, substance, unit, text = line.split()
        figure = "max_g_s" if unit == "г/с" else "gross_t"
        given = {f"{figure}_printed": text} if as_text else {figure: float(text.replace(",", "."))}
        claims.setdefault((number, substance), {"source": ids[int(number)], "substance": substance}).update(
            given
        )
    claim(reviewer, check, *claims.values())
    rows = reviewer.get("api-discrepancies", check)["results"]
    assert [row["differs"] for row in rows] == [True] * 5
    assert rows[3]["printed"] == ("0,001000" if as_text else "0,001")


@pytest.mark.parametrize(("changed", "stored"), [(0.009, {"gross_t": 0.009}), (None, {})])
def test_a_program_that_knows_only_the_number_can_change_it(reviewer, check, changed, stored):
    body = claim(reviewer, check, {"source": "road", "substance": "0337", "gross_t_printed": "0,007"})
    assert body["claims"][0]["gross_t"] == 0.007
    body["claims"][0]["gross_t"] = changed
    assert reviewer.put("api-claims", check, body=body)["claims"] == [
        {"source": "road", "substance": "0337", **stored}
    ]


def test_text_that_is_no_number_is_refused(reviewer, check):
    refusal = claim(
        reviewer, check, {"source": "road", "substance": "0337", "gross_t_printed": "0,0О7"}, status=400
    )
    assert "нужно число, а указано «0,0О7»" in refusal["detail"]


def test_the_grid_follows_the_sites(reviewer, check):
    blank = {"source": "road", "substance": "0301"}
    claim(reviewer, check, blank, {"source": "road", "substance": "0337", "gross_t": 1})
    reviewer.post("api-sites", check, body={"site": driveway(6002, id="later")})
    reviewer.delete("api-site", Site.objects.get(uid="road").pk)
    sheet = claims_sheet(Crosscheck.objects.get())
    assert [row["source"] for row in sheet["value"]["claims"]] == ["later"] * 6 + ["total"] * 6 + ["road"]
    assert "Удалён: 6001 =1+1" in str(sheet["description"])
    [row] = reviewer.get("api-discrepancies", check)["results"]
    assert (row["source"], row["cause"][:14]) == ("Удалён: 6001 =1+1", "Участок удалён")


def test_a_linked_site_is_compared_by_itself_and_its_main_site_with_it(reviewer, check):
    reviewer.post("api-sites", check, body={"site": driveway(6002, id="part", link={"to": 6001})})
    claim(
        reviewer,
        check,
        *({"source": uid, "substance": "0337", "gross_t": 0.00732} for uid in ("part", "road")),
    )
    rows = reviewer.get("api-discrepancies", check)["results"]
    assert [row["ours"] for row in rows] == pytest.approx([0.00732, 0.01464])


def test_a_difference_says_its_cause_and_whether_our_cells_are_checked(reviewer, check):
    claim(reviewer, check, {"source": "road", "substance": "0337", "gross_t": 0.0732})
    [row] = reviewer.get("api-discrepancies", check)["results"]
    assert (row["cause"][:15], row["unchecked_cells"]) == ("В 10 раз больше", 1)
    assert "несверенные коэффициенты" in reviewer.page("crosscheck", check)
    body = {
        "book": "Методика, 1998",
        "page": "1",
        "cells": ["vehicle_factors:truck|cis|4|diesel|run:CO|warm"],
    }
    reviewer.post("api-edition-checks", Site.objects.get().inventory.edition_id, body=body)
    assert reviewer.get("api-discrepancies", check)["results"][0]["unchecked_cells"] == 0
    assert "несверенные коэффициенты" not in reviewer.page("crosscheck-comparison", check)


def test_causes_are_sought_from_the_named_source_while_the_work_lasts(reviewer, check, monkeypatch):
    monkeypatch.setattr("inventory.crosschecks.explaining._WORK_OF_A_REQUEST", 1)
    claim(
        reviewer,
        check,
        *({"source": uid, "substance": "0301", "gross_t": 0.0048} for uid in ("road", "total")),
    )
    cause = "Так выходит, если все оксиды азота отнести к диоксиду (0301)"
    for first, causes in (("road", [cause, None]), ("total", [None, cause])):
        rows = reviewer.get("api-discrepancies", check, query={"source": first})["results"]
        assert [row["cause"] for row in rows] == causes
    assert "Найти причину" in reviewer.page("crosscheck", check)


def test_the_download_lists_the_discrepancies(reviewer, check):
    claim(
        reviewer,
        check,
        {"source": "road", "substance": "0337", "gross_t": 0.01464, "max_g_s": 0.0016944},
        {"source": "total", "substance": "0703", "gross_t": 0.001},
    )
    book = openpyxl.load_workbook(io.BytesIO(reviewer.get("api-discrepancies-file", check).content))
    rows = [row for row in book["Расхождения"].iter_rows() if row[6].value == "расходится"]
    assert [[cell.value for cell in row[:6]] for row in rows] == [
        ["6001 =1+1", "0337 Углерода оксид", "т/год", 0.01464, pytest.approx(0.00732), pytest.approx(100)],
        ["Всего по объекту", "0703 Бенз(а)пирен", "т/год", 0.001, 0, "—"],
    ]
    assert "2 расхождения" in reviewer.page("crosscheck", check)


def test_a_site_of_another_inventory_cannot_be_claimed(reviewer, check, depot):
    foreign = {"source": depot.sites.first().uid, "substance": "0337", "gross_t": 1}
    assert "нет такого источника" in claim(reviewer, check, foreign, status=400)["detail"]
