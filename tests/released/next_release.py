"""A copy of the engine, changed as a later release would change it, and what users then do with old data."""

import csv
import inspect
import io
import json
import shutil
from pathlib import Path

import docx
import pytest

import methods
from methods.core.scheme import schemes
from tests.released import RELEASED, released

CORRECTION = "Проезд считается туда и обратно"
_CORRECTED_DRIVEWAY = """

@register
class Corrected({today}):
    version = {today}.version + 1

    def calculate(self, inputs, run):
        return super().calculate(inputs.model_copy(update=dict(length_km=both_ways(inputs.length_km))), run)


@formula("L_2", "путь туда и обратно", unit="км")
def both_ways(length):
    return 2 * length
"""


def build(folder):
    """It has two more substances, a new scheme with its table, and a corrected driveway."""
    engine, trial = Path(methods.__file__).parent, RELEASED / "trial"
    copy = shutil.copytree(engine, folder / "methods")
    shutil.copytree(trial, copy / "data" / "trial", ignore=shutil.ignore_patterns("*.py"))
    shutil.copy(trial / "dust.py", copy / "schemes" / "trial.py")
    with (copy / "data" / "substances" / "substances.csv").open("r+", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, next(csv.reader(file.readlines())), lineterminator="\n")
        for code, title in (("9901", "Новое твёрдое вещество"), ("9903", "Пробная пыль")):
            writer.writerow({"substance": code, "title": title, "state": "solid", "row_2tp": "102"})
    driveway = copy / Path(inspect.getfile(type(schemes()["driveway"]))).relative_to(engine)
    kept = f"from methods.core.scheme import superseded\n@superseded({CORRECTION!r})\n"
    _edit(
        driveway, "@register\n", kept, _CORRECTED_DRIVEWAY.format(today=type(schemes()["driveway"]).__name__)
    )


def _edit(path, old, new, appended=""):
    text = path.read_text(encoding="utf-8")
    assert text.count(old) == 1
    path.write_text(text.replace(old, new) + appended, encoding="utf-8")


def _engineer():
    from django.test.utils import setup_test_environment

    from tests.released.answers import signed_in

    setup_test_environment()
    return signed_in("engineer")


def _report(api, inventory):
    content = api.document(api.post("api-inventory-exports", inventory, body={"kind": "report-docx"}))
    return "".join(node.text or "" for node in docx.Document(io.BytesIO(content)).element.iter("{*}t"))


def use_the_new_scheme():
    """40 · √2500 = 2,000 g, in inventories on the old built-in edition and on an admin's own."""
    from methods.editions.file import read_edition
    from tests.released.population import EVERY_SCHEME, LAST_YEAR, REMOVED_ROW

    api = _engineer()
    for inventory in (LAST_YEAR, EVERY_SCHEME):
        site = api.post("api-sites", inventory, body={"scheme": "trial", "type": "trial"})
        assert json.dumps("Песок") in api.page("site", site["id"])
        entry = site["site"] | {"inputs": {"groups": [{"material": "sand", "tonnes": 2500}]}}
        api.put("api-site", site["id"], body={"version": site["version"], "site": entry})
        assert api.get("api-inventory-results", inventory)["totals"]["9903"]["gross_t"] == pytest.approx(
            0.002
        )
        page = api.page("site-explanation", site["id"], substance="9903", figure="gross_t")
        assert ("Пыление материалов" in page, "√" in page) == (True, True)
    report = _report(api, LAST_YEAR)
    assert ("Пробная пыль" in report, "Своё вещество" in report, "Новое твёрдое" in report) == (
        True,
        True,
        False,
    )

    edition = read_edition(released("1.0.0", "edition"))
    assert edition.row("substances", "9903").title == "Пробная пыль"
    assert REMOVED_ROW[1] not in edition.rows(REMOVED_ROW[0])


def keep_last_years_figures():
    """The driveway gave 6.1 g/km · 0.5 km · 10 · 240 = 7,320 g of CO, and now gives twice that."""
    from tests.released.compatibility import lost_data
    from tests.released.population import DRIVEWAY, LAST_YEAR, SMALL_SUBMISSION

    api, old = _engineer(), released("1.0.0", "answers")["engineer"]

    def explanation():
        return api.page("site-explanation", DRIVEWAY, substance="0337", figure="gross_t")

    assert list(lost_data(old["inventories/1/results/"], api.get("api-inventory-results", LAST_YEAR))) == []
    assert list(lost_data(old["inventories/1/2tp/"], api.get("api-form-2tp", LAST_YEAR))) == []
    for text in (explanation(), _report(api, LAST_YEAR)):
        assert ("0,007320" in text, "0,014640" in text, CORRECTION in text) == (True, False, True)
    offer = api.page("inventory-outdated", LAST_YEAR)
    assert [text for text in (CORRECTION, "0,0073200", "0,0146400", "+100,0") if text not in offer] == []
    checked = api.page("submission-recomputation", SMALL_SUBMISSION)
    assert [text for text in (CORRECTION, "Цифры сходятся", "+100,0") if text not in checked] == []

    api.post("api-inventory-recompute", LAST_YEAR)
    for text in (explanation(), _report(api, LAST_YEAR)):
        assert ("0,014640" in text, CORRECTION in text) == (True, False)
    query = {"site": "road", "substance": "0337", "figure": "gross_t"}
    assert "0,007320" in api.page("submission-explanation", SMALL_SUBMISSION, **query)
