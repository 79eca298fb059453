"""Yearly totals hold only yearly tonnes. Those of a shorter period stand apart, under its name."""

import io

import openpyxl
import pytest

from methods.core.builtin import builtin_edition
from methods.explaining.dossier import dossier_from_file
from reports.documents.options import ExportOptions
from reports.kinds import KINDS
from reports.writers.blocks import no_progress
from tests.methods.files import inventory
from tests.streets.sheets import EXAMPLE, EXAMPLE_CO_T, pasted
from tests.streets.test_reading import entries

JANUARY = "январь, 31 сут"
JANUARY_CO = pytest.approx(EXAMPLE_CO_T, rel=1e-6)


def boiler(tonnes=2, **entry):
    group = {"substance": "0337", "max_g_s": 1, "gross_t": tonnes, "source": "протокол"}
    return {"number": 9, "scheme": "declared", "inputs": {"groups": [group]}, **entry}


def january(**entry):
    return entries(pasted(EXAMPLE))[0] | entry


def mixed():
    """2 t of CO a year, and the method's worked example, which is for January."""
    return inventory(boiler(), january())


def rendered(kind, file, **options):
    dossier = dossier_from_file(file, builtin_edition())
    return KINDS[kind].render(dossier, ExportOptions(**options), no_progress)


def totals_sheet(file, **options):
    book = openpyxl.load_workbook(io.BytesIO(rendered("report-xlsx", file, **options)), data_only=True)
    rows = list(book["Итоги"].values)
    return rows[0][0], [row[2] for row in rows if row[0] == "0337"], [row[1] for row in rows]


def test_a_workbook_totals_each_period_apart():
    title, carbon_monoxide, names = totals_sheet(mixed())
    assert (title.endswith("т/год"), carbon_monoxide) == (True, [2, JANUARY_CO])
    assert f"Всего за {JANUARY}" in names


def test_a_variants_own_workbook_totals_that_variant():
    file = inventory(boiler(), boiler(3, variant=2, id="second"))
    assert totals_sheet(file, sites=["second"])[:2] == ("Валовые выбросы источников варианта 2, т/год", [3])
    assert totals_sheet(file)[1] == [2]
