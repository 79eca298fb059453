import random
import re
from decimal import Decimal

import pytest

from methods.core.builtin import builtin_edition
from methods.core.substances import directory
from reports.documents.form_2tp.data import form_data
from reports.documents.form_2tp.document import form_document
from reports.documents.form_2tp.form import air_form
from reports.writers.docx import write_docx
from tests.reports.depots import cleaned, dossier_for, dossier_with, emitting
from tests.reports.reading import docx_text


def printed(*sites, **header):
    return form_data(air_form(dossier_with(*sites, **header)))


def random_site(chance, number):
    keys = chance.sample(list(directory(builtin_edition())), 12)
    keys += chance.sample(["0301", "0304", "0330", "0337", "0410", "0415"], 3)
    # Half kilograms are where rounding goes wrong.
    tonnes = {key: chance.choice([0.0005 * chance.randrange(9), 10 ** chance.uniform(-6, 2)]) for key in keys}
    flags = {name: chance.random() < 0.7 for name in ("stationary", "organised", "burns_fuel")}
    if chance.random() < 0.3:
        share = chance.uniform(0, 100)
        flags["outlets"] = [
            {"number": number, "share_percent": share},
            {"number": 6000 + number, "share_percent": 100 - share},
        ]
    shares = [chance.choice([0, 1, chance.random()]) for _ in range(3)]
    return cleaned(number, tonnes, chance.sample(keys, chance.randrange(9)), *shares, **flags)


@pytest.mark.parametrize("seed", range(150))
def test_control_ratios_hold_on_the_printed_figures(seed):
    chance = random.Random(seed)
    sites = [random_site(chance, number) for number in range(1, chance.randint(2, 7))]
    permit = {"pdv_t": 3.0, "vsv_t": 1.0, "vsv_sources": "1, 6002"}
    form = air_form(dossier_with(*sites, form_2tp={"permit": permit}))
    rows = [*form.section1, *form.section2, *form.section3, *form.section5]
    at = {
        int(row.number): {
            int(c): Decimal(cell.text.replace(",", ".").replace("—", "0")) for c, cell in row.cells.items()
        }
        for row in rows
    }
    for column in range(2, 8):
        assert at[101][column] == at[102][column] + at[103][column]
        assert at[103][column] == sum(at[row][column] for row in range(104, 110))
    for row in (at[number] for number in range(101, 110)):
        assert row[7] == row[2] + row[4] - row[5]
        assert 0 <= row[3] <= row[2]
        assert 0 <= row[6] <= row[5] <= row[4]
    specific = {row.code: at[int(row.number)][2] for row in form.section2}
    assert sum(specific.values()) == sum(at[row][7] for row in (102, 107, 108, 109))
    assert at[301][4] == at[101][7]
    assert at[301] == {column: at[302][column] + at[303][column] for column in range(1, 5)}
    for group, row in ((501, 102), (502, 104), (503, 105), (504, 106)):
        assert at[group][3] + at[group][4] == at[row][7]
    assert at[505][3] + at[505][4] == at[107][7] + at[108][7] - specific.get("0410", 0)
    assert min(figure for row in at.values() for figure in row.values()) >= 0
    for row in form.section2:
        assert float(row.cells["2"].printed) == pytest.approx(row.cells["2"].exact, abs=0.00201)


def test_the_demo_depot_by_hand():
    """From the sources of depot.expected.json, less the mobile 6001, 6003, 6004 and 6005."""
    data = form_data(air_form(dossier_for("depot")))
    assert {number: row["7"] for number, row in data["section1"].items()} == {
        "101": 3.851,
        "102": 0.043,  # manganese 0.00071, soot 0.00052, fluorides 0.00079 and other dust 0.03999
        "103": 3.808,
        "104": 0.001,  # 0.00051
        "105": 2.628,
        "106": 0.901,  # 0.724053 + 1.53 · 0.115975
        "107": 0,  # 0.00022
        "108": 0.278,  # 0.068 + 0.030 + 0.006 + 0.004 + 0.012, and 0.15819 without a code of its own
        "109": 0,
    }
    # Captured: 0.039672 · 0.9 · 0.95 of metal dust and 0.0495 · 0.9 of paint. Gas cutting is unorganised.
    assert data["section1"]["102"] == {"2": 0.036, "3": 0.02, "4": 0.085, "5": 0.078, "6": 0, "7": 0.043}
    assert data["section3"]["301"] == {"1": 12, "2": 11, "3": 0, "4": 3.851}
    assert data["section5"]["503"] == {"3": 2.6, "4": 0.028}
    assert data["section5"]["504"] == {"3": 0.886, "4": 0.015}  # the boiler: 0.71 + 1.53 · 0.115
    assert data["left_out_t"]["0337"] == pytest.approx(3.1857656 - 2.6281729)
    assert not data["filing"]["required"]


def test_cleaning_fills_columns_four_to_six():
    # 10 t released, 90 % of it reaches the cleaner, which captures 80 %; half of that is utilised.
    data = printed(cleaned(1, {"2902": 10}, ["2902"], 0.9, 0.8, 0.5), emitting(6001, {"2902": 0.25}))
    assert data["section1"]["102"] == {"2": 1.25, "3": 1.0, "4": 9.0, "5": 7.2, "6": 3.6, "7": 3.05}


def test_a_substance_captured_whole_is_still_reported():
    data = printed(cleaned(1, {"2902": 2}, ["2902"], 1, 1, 0))
    assert data["section1"]["101"] == {"2": 0, "3": 0, "4": 2.0, "5": 2.0, "6": 0, "7": 0}


def test_rows_by_hand():
    boiler = emitting(1, {"0301": 1.0, "0304": 0.1, "0410": 0.3, "CO2": 900, "0326": 1}, burns_fuel=True)
    yard = emitting(6001, {"0415": 0.02, "2732": 0.0004, "2752": 0.0004, "0328": 0.0015, "0703": 1e-7})
    data = printed(boiler, yard, emitting(6002, {"0337": 0.93456}, by_default=False))
    emitted = {number: row["7"] for number, row in data["section1"].items() if row["7"]}
    assert emitted == {"101": 1.476, "102": 0.002, "103": 1.474, "106": 1.153, "107": 0.32, "108": 0.001}
    assert list(data["section2"].items()) == [("0328", 0.002), ("0410", 0.3), ("0703", 0), ("8888", 0.021)]
    assert data["section3"]["301"] == {"1": 2, "2": 1, "3": 0, "4": 1.476}
    assert data["section3"]["302"] == data["section3"]["303"] == {"1": 0, "2": 0, "3": 0, "4": 0}
    assert (data["section5"]["504"], data["section5"]["505"]) == ({"3": 1.153, "4": 0}, {"3": 0, "4": 0.021})
    assert data["left_out_t"] == {"0337": 0.93456}


def test_a_figure_names_its_sources_and_substances():
    form = air_form(dossier_with(emitting(1, {"0301": 1.0, "0337": 4}), emitting(6001, {"0304": 0.1})))
    cells = next(row.cells for row in form.section1 if row.number == "106")
    parts = [(part.source.number, part.substance.key, part.tonnes, part.factor) for part in cells["7"].parts]
    assert parts == [(1, "0301", 1.0, 1.0), (6001, "0304", 0.1, 1.53)]
    assert [part.source.number for part in cells["3"].parts] == [1]


def test_the_permit_divides_the_sources():
    sites = [emitting(1, {"0337": 1}), emitting(2, {"0337": 2}), emitting(6001, {"0337": 4})]
    data = printed(*sites, form_2tp={"permit": {"pdv_t": 6, "vsv_t": 2.5, "vsv_sources": "0002; 77"}})
    assert data["section3"] == {
        "301": {"1": 3, "2": 2, "3": 8.5, "4": 7},
        "302": {"1": 2, "2": 1, "3": 6, "4": 5},
        "303": {"1": 1, "2": 1, "3": 2.5, "4": 2},
    }
    assert ["0077" in remark for remark in data["remarks"]] == [True]


@pytest.mark.parametrize(
    ("tonnes", "required", "words"),
    [
        ({"0337": 10.001}, True, "больше 10 т"),
        ({"0337": 10}, False, "веществ 1 и 2 классов опасности нет"),
        ({"0337": 4.999, "0143": 0.001}, True, "0143 Марганец"),
        ({"0337": 4.998, "0143": 0.001}, False, "меньше 5 т"),
        ({}, False, "выбросов стационарных источников нет"),
    ],
)
def test_who_must_file(tonnes, required, words):
    mobile = emitting(6001, {"0337": 50, "0184": 1}, by_default=False)
    filing = air_form(dossier_with(emitting(1, tonnes), mobile)).filing
    assert filing.required is required
    assert words in filing.reason
    assert ("22 января 2027" in filing.reason) is required


@pytest.mark.parametrize(
    ("permit", "tonnes", "required", "exceeded"),
    [
        ({"pdv_t": 12}, {"0337": 2}, True, []),
        ({"pdv_t": 6, "vsv_t": 4.001, "vsv_sources": "1"}, {"0337": 5}, True, ["303"]),
        ({"pdv_t": 10}, {"0337": 10}, False, []),
        ({"pdv_t": 5}, {"0143": 0.1}, True, []),
        ({"pdv_t": 4}, {"0337": 11}, False, ["302"]),
        ({"pdv_t": 0}, {"0337": 11}, True, []),
    ],
)
def test_the_permit_decides_who_must_file_and_an_excess_is_remarked(permit, tonnes, required, exceeded):
    form = air_form(dossier_with(emitting(1, tonnes), form_2tp={"permit": permit}))
    assert form.filing.required is required
    assert [re.search(r"больше разрешённого.*строка (\d+)", text)[1] for text in form.remarks] == exceeded


def test_the_document_names_what_it_leaves_out_on_a_sheet_of_its_own():
    boiler, park = emitting(1, {"0337": 2}), emitting(6001, {"0337": 0.9, "0330": 0.03}, by_default=False)
    text = docx_text(write_docx(form_document(dossier_with(boiler, park, form_2tp={"permit": {"pdv_t": 1}}))))
    notes = text.partition("Пояснения (не входят в форму)")[2]
    assert [
        words for words in ("0,930 т за год", "Участок 6001", "больше разрешённого") if words not in notes
    ] == []
    assert len(form_document(dossier_with(boiler)).chapters) == 5


@pytest.mark.parametrize(
    ("main", "linked", "column"),
    [
        ({}, {"scheme": "boiler"}, "к технологическим процессам"),
        ({"scheme": "boiler"}, {}, "к сжиганию топлива"),
        ({"scheme": "boiler"}, {"scheme": "diesel_unit"}, None),
        ({"burns_fuel": True}, {"scheme": "boiler"}, None),
        ({"burns_fuel": True}, {}, None),
    ],
)
def test_a_source_that_both_burns_fuel_and_does_not_is_remarked(main, linked, column):
    sites = emitting(1, {"0337": 1}, **main), emitting(2, {"0337": 2}, link={"to": 1}, **linked)
    remarks = air_form(dossier_with(*sites)).remarks
    said = f"В разделе 5 источник 0001 целиком отнесён {column}, вместе с участками 0002."
    assert [remark[: len(said)] for remark in remarks] == ([said] if column else [])
