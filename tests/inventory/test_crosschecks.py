import io

import openpyxl
import pytest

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
    [(0.00732, False), (0.00738, False), (0.007, False), (0.0074, True), (0.008, True), (0, True)],
)
def test_a_claim_differs_past_the_tolerance_and_its_own_rounding(reviewer, check, claimed, differs):
    claim(reviewer, check, {"source": "road", "substance": "0337", "gross_t": claimed})
    [row] = reviewer.get("api-discrepancies", check)["results"]
    assert (row["ours"], row["differs"]) == (pytest.approx(0.00732), differs)


def test_the_download_lists_the_discrepancies(reviewer, check):
    claim(
        reviewer,
        check,
        {"source": "road", "substance": "0337", "gross_t": 0.01464, "max_g_s": 0.0016944},
        {"source": "total", "substance": "0703", "gross_t": 0.001},
    )
    book = openpyxl.load_workbook(io.BytesIO(reviewer.get("api-discrepancies-file", check).content))
    rows = [row for row in book["Расхождения"].iter_rows() if row[-1].value == "расходится"]
    assert [[cell.value for cell in row[:6]] for row in rows] == [
        ["6001 =1+1", "0337 Углерода оксид", "т/год", 0.01464, pytest.approx(0.00732), pytest.approx(100)],
        ["Всего по объекту", "0703 Бенз(а)пирен", "т/год", 0.001, 0, "—"],
    ]
    assert "2 расхождения" in reviewer.page("crosscheck", check)


def test_a_site_of_another_inventory_cannot_be_claimed(reviewer, check, depot):
    foreign = {"source": depot.sites.first().uid, "substance": "0337", "gross_t": 1}
    assert "нет такого источника" in claim(reviewer, check, foreign, status=400)["detail"]
