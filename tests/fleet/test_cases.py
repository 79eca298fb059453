import json
import random
import re

import pytest

from methods.core.findings import InputError
from methods.fleet.reader import read_fleet
from methods.sheets import cell_text, read_sheets
from tests.fleet.files import CASES, REFERENCE, as_csv, as_ods, as_xlsx

FILES = sorted(path for path in CASES.iterdir() if path.suffix != ".json")


def respelt(change):
    return lambda rows: as_csv([[change(cell_text(cell)) for cell in row] for row in rows])


def number_spelling(template):
    def change(text):
        is_number = re.fullmatch(r"\d[\d ]*([.,]\d+)?", text)
        return template(float(text.replace(" ", "").replace(",", "."))) if is_number else text

    return respelt(change)


SAVED = {
    "xlsx": as_xlsx,
    "ods": as_ods,
    "utf-8 with BOM, commas": lambda rows: as_csv(rows, "utf-8-sig", ",", "\n"),
    "utf-16, tabs": lambda rows: as_csv(rows, "utf-16", "\t"),
    "utf-16 without BOM": lambda rows: as_csv(rows, "utf-16-be"),
    "cp1251, CR": lambda rows: as_csv(rows, "cp1251", ending="\r"),
    "cp866": lambda rows: as_csv([[re.sub("[«»]", '"', cell_text(c)) for c in row] for row in rows], "cp866"),
    "sep=": lambda rows: b"sep=|\r\n" + as_csv(rows, separator="|"),
    "upper": respelt(str.upper),
    "lower": respelt(str.lower),
    "padded": respelt(lambda text: f" {text}\xa0"),
    "1,234.50": number_spelling(lambda number: f"{number:,.2f}"),
    "1 234,50": number_spelling(lambda number: f"{number:,.2f}".replace(",", "\xa0").replace(".", ",")),
    "extra column": lambda rows: as_csv([[*row, "см. акт" if all(row[:2]) else ""] for row in rows]),
    "columns reversed": lambda rows: as_csv([row[::-1] for row in rows]),
}


def part_of(found, wanted):
    return {key: part_of(found[key], wanted[key]) for key in wanted} if isinstance(wanted, dict) else found


def check(path, content):
    expected = json.loads(path.with_suffix(".expected.json").read_text(encoding="utf-8"))
    if "refused" in expected:
        with pytest.raises(InputError) as refusal:
            read_fleet(content, REFERENCE)
        assert all(text.lower() in str(refusal.value).lower() for text in expected["refused"])
    else:
        groups = read_fleet(content, REFERENCE)["groups"]
        assert [part_of(*pair) for pair in zip(groups, expected["groups"], strict=True)] == expected["groups"]


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_case(path):
    check(path, path.read_bytes())


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_case_saved_otherwise(path, subtests):
    rows = read_sheets(path.read_bytes())[0].rows
    for name, save in SAVED.items():
        with subtests.test(name):
            check(path, save(rows))


def read_or_refused(content):
    try:
        result = read_fleet(content, REFERENCE)
    except InputError as refusal:
        return bool(re.search("[а-я]", str(refusal)))
    return bool(result["groups"] and json.dumps(result, allow_nan=False).encode())


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_damaged_bytes_give_a_result_or_a_refusal(path):
    chance = random.Random(path.name)
    for _ in range(15 if path.suffix == ".xls" else 100):
        content = bytearray(path.read_bytes())
        for _ in range(chance.randint(1, 6)):
            content[chance.randrange(len(content))] = chance.randrange(256)
        assert read_or_refused(bytes(content[: chance.choice([None, None, chance.randrange(len(content))])]))


def test_odd_cells_give_a_result_or_a_refusal():
    chance = random.Random(7)
    tables = [read_sheets(path.read_bytes())[0].rows for path in FILES]
    odd = [
        "",
        "-1",
        "0",
        "1e99",
        "9" * 400,
        "²",
        "٣",
        "nan",
        "=1+1",
        "04.май",
        "газ",
        "электро",
        "прицеп",
        "Итого",
    ]
    odd += [cell for rows in tables for row in rows for cell in row]
    for _ in range(400):
        rows = [list(row) for row in chance.choice(tables)]
        for _ in range(chance.randint(1, 5)):
            chance.choice(rows)[chance.randrange(len(rows[0]))] = chance.choice(odd)
        assert read_or_refused(as_csv(rows))
