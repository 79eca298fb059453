from datetime import date
from xml.etree import ElementTree

import pytest

from methods.core.findings import InputError
from reports.documents.ecolog.file import ecolog_xml
from reports.documents.ecolog.gaps import ecolog_gaps, gap_remarks
from reports.documents.options import ExportOptions
from reports.kinds import KINDS
from reports.writers.blocks import no_progress
from tests.reports.depots import dossier_with, emitting


def records(*sites):
    content = ecolog_xml(dossier_with(*sites), date(2026, 3, 1))
    assert content.startswith(b'<?xml version="1.0" encoding="windows-1251"?>')
    assert "ООО «Проба»".encode("cp1251") in content
    root = ElementTree.fromstring(content)
    assert root.tag == "{http://integral.ru}INTEGRAL"
    return [fields(record) for record in root.findall("{*}IST/{*}REC")]


def fields(record):
    named = {child.tag.partition("}")[2]: child for child in record}
    return {name: list(map(fields, child)) if name == "CNT" else child.text for name, child in named.items()}


def test_a_record_has_its_fields_in_order():
    outlet = {
        "height_m": 6,
        "diameter_m": 2,
        "flow_m3_s": 3.14159265358979323,
        "temperature_c": -5,
        "x1": 1.5,
        "y1": 4,
    }
    (record,) = records(emitting(14, {"0703": 3e-8, "NMVOC": 1}, outlet=outlet))
    substance = {"CNT_CP": "0703", "CNT_AS": "2", "CNT_GRS": "0.000000003", "CNT_GSGRS": "0.000000003"}
    expected = {
        **{"IST_NN": "1", "IST_VN": "1", "NAME_PR": "ООО «Проба»", "XCODE": "0014", "IST_NAME": "Участок 14"},
        **{
            "IST_TP": "1",
            "IST_H": "6",
            "IST_D": "2",
            "IST_V": "3.14159265358979",
            "IST_W": "1",
            "IST_T": "-5",
        },
        **{"IST_X1": "1.5", "IST_Y1": "4", "IST_X2": "1.5", "IST_Y2": "4"},
        **{"IST_XX1": "1.5", "IST_YY1": "4", "IST_XX2": "1.5", "IST_YY2": "4"},
        **{"IST_Z": "0", "IST_RZ": "0", "IST_RL": "1"},
        **{f"IST_{name}": "0" for name in ("TST", "TEND", "SST", "SEND", "LAT", "LONG", "CORNER", "DIRECT")},
        **{"IST_P": "1.29", "DT": "2026-03-01", "P_U": "0"},
        "CNT": [{**substance, "CNT_TG": "0.00000003", "CNT_TGTG": "0.00000003"}],
    }
    assert list(record.items()) == list(expected.items())


def test_outlets_mobile_sources_and_variants_are_records_and_linked_sites_are_not():
    outlets = [{"number": 7, "share_percent": 75}, {"number": 8, "share_percent": 25}]
    found = records(
        emitting(1, {"0337": 30}, outlets=outlets),
        emitting(2, {"0337": 10}, link={"to": 1}),
        emitting(6001, {"0337": 1}, by_default=False),
        emitting(6001, {"0337": 2}, by_default=False, variant=2),
    )
    assert [
        (r["XCODE"], r["IST_VN"], r["IST_TP"], r["CNT"][0]["CNT_GRS"], r["CNT"][0]["CNT_TG"]) for r in found
    ] == [
        ("0007", "1", "1", "2.25", "30"),
        ("0008", "1", "1", "0.75", "10"),
        ("6001", "1", "3", "0.1", "1"),
        ("6001", "2", "3", "0.2", "2"),
    ]


@pytest.mark.parametrize(
    ("other", "named"),
    [
        (emitting(1, {}, shop=2), "0001 (цех 2) Участок 1"),
        (emitting(5, {}, outlets=[{"number": 1, "share_percent": 100}]), "0001 Участок 5"),
    ],
)
def test_numbers_that_collide_are_refused_by_name(other, named):
    with pytest.raises(InputError) as refusal:
        records(emitting(1, {}), other)
    assert f"«0001 Участок 1», «{named}»" in str(refusal.value)


@pytest.mark.parametrize(
    ("header", "options", "expected"),
    [
        ({}, {}, ("0.123456789", "1.23456789")),
        ({"precision": {"max_g_s": 4, "gross_t": 2}}, {}, ("0.1235", "1.23")),
        ({"precision": {"max_g_s": 4, "gross_t": 2}}, {"gross_decimals": 3}, ("0.1235", "1.235")),
        ({}, {"max_decimals": 2}, ("0.12", "1.234568")),
    ],
)
def test_a_stated_precision_rounds_the_figures_but_never_to_zero(header, options, expected):
    dossier = dossier_with(emitting(1, {"0337": 1.23456789, "0703": 3e-8}), **header)
    root = ElementTree.fromstring(KINDS["ecolog-xml"].render(dossier, ExportOptions(**options), no_progress))
    found = {
        each["CNT_CP"]: (each["CNT_GRS"], each["CNT_TG"])
        for each in fields(root.find("{*}IST/{*}REC"))["CNT"]
    }
    assert found == {"0337": expected, "0703": ("0.000000003", "0.00000003")}


def test_what_the_file_cannot_carry_is_said():
    machines = emitting(6001, {"0337": 9.7, "PM": 2.0, "CO2": 500})
    machines[1]["emissions"]["0337"]["max_g_s"] = None
    uncoded, without_rate = gap_remarks(ecolog_gaps(dossier_with(machines)))
    assert "2,000 т из 11,700 т" in uncoded
    assert "6001 Участок 6001. В файле у них будет 0 г/с" in without_rate
    assert gap_remarks(ecolog_gaps(dossier_with(emitting(1, {"0337": 1})))) == []
