import io

import openpyxl

from methods.explaining.charts import Bar
from reports.writers.blocks import Chapter, Chart, Document, Equations, Facts, Figure, Heading, Span, Table
from reports.writers.xlsx import write_xlsx


def written(*chapters, **fields):
    return openpyxl.load_workbook(io.BytesIO(write_xlsx(Document("Проба", chapters, **fields))))


def test_figures_are_numbers_shown_as_printed():
    figures = [Figure(0.12345, "0,123"), Figure(3.1e-8, "3,1·10⁻⁸"), Figure(0, "—"), Figure(-7, "−7")]
    cells = written(Chapter([Table([], [figures])])).active[1]
    assert [(cell.value, cell.number_format) for cell in cells] == [
        (0.12345, "0.000"),
        (3.1e-8, "0.0##E+00"),
        (0, '"—"'),
        (-7, "0"),
    ]


def test_spans_are_merged_and_the_heading_repeats_in_print():
    head = [[Span("Код", rows=2), Span("Выброс", columns=2)], ["г/с", "т/год"]]
    table = Table(head, [["0337", "а", "б"]], [[Span(Figure(2, "2"), columns=2), "в"]], widths=[1, 2, 1])
    sheet = written(Chapter([table]), landscape=True).active
    assert sorted(map(str, sheet.merged_cells)) == ["A1:A2", "A4:B4", "B1:C1"]
    assert list(sheet.values) == [
        ("Код", "Выброс", None),
        (None, "г/с", "т/год"),
        ("0337", "а", "б"),
        (2, None, "в"),
    ]
    assert (sheet.print_title_rows, sheet.page_setup.orientation) == ("$1:$2", "landscape")


def test_any_chapter_name_makes_a_sheet():
    book = written(*(Chapter([], name) for name in ("а/б", "А:Б", "", "я" * 40)), cover=[Heading("Титул")])
    assert book.sheetnames == ["Титульный лист", "а б", "А Б 2", "Лист", "я" * 31]


def test_other_blocks_become_rows():
    blocks = [
        Facts([("ИНН", "01")]),
        Equations([("M = 2 · 3", "май")]),
        Chart("Вклад", [Bar("CO", [1], "1,0")]),
    ]
    rows = [row for row in written(Chapter(blocks)).active.values if any(row)]
    assert rows == [("ИНН", "01"), ("M = 2 · 3", "май"), ("Вклад", None), ("CO", "1,0")]
