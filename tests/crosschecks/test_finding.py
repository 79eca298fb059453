import json

import pytest
from django.core.management import CommandError, call_command
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from pydantic import ValidationError

from inventory.crosschecks.inputs import Claim
from methods.core.findings import InputError
from methods.texts import read_pasted
from methods.texts.emissions import read_report, report_of
from tests.crosschecks import reports
from tests.crosschecks.reports import FORMATS, HEAD, PARK, SHOP, WINTER, as_docx, as_pdf, as_text, plain, rows


def source(number, figures, **place):
    def parsed(text):
        return float(text.replace(",", ".")) if text else None

    emissions = {code: {"max_g_s": parsed(g), "gross_t": parsed(t)} for code, (g, t) in figures.items()}
    return {"number": number, **place, "emissions": emissions}


def found(report, between="\t"):
    return report_of(read_pasted(as_text(report, between))).as_data()


@pytest.mark.parametrize("kind", FORMATS)
@pytest.mark.parametrize("layout", ["by_periods", "by_sites", "in_one_table"])
def test_each_layout_in_each_format(layout, kind):
    report = read_report(FORMATS[kind](getattr(reports, layout)()))
    assert report.as_data() == {"sources": [source(6001, PARK), source(2, SHOP)]}
    park = report.sources[0]
    assert {row.code: (row.max_g_s, row.gross_t) for row in park.rows([park.usual])} == PARK


@pytest.mark.parametrize(
    ("line", "address"),
    [
        ("ИЗАВ №6005", {"number": 6005}),
        ("Источник выбросов: 0012 Труба", {"number": 12}),
        ("3.1 Расчёт выбросов от стоянки (ист. 6002)", {"number": 6002}),
        (
            "Валовые и максимальные выбросы участка №3, цех №2, площадка №4",
            {"number": 3, "shop": 2, "area": 4},
        ),
        ("Источник выделения № 001", None),
        ("Входит в участок 6001", None),
        ("Длина участка 200 м", None),
        ("Количество источников: 3", None),
    ],
)
def test_the_source_is_named_above(line, address):
    data = found([line, [HEAD, *rows(SHOP)]])
    assert data["sources"] == ([source(figures=SHOP, **address)] if address else [])
    assert ("без номера источника" in str(data.get("warnings"))) == (address is None)


@pytest.mark.parametrize("between", ["\t", "  "])
@pytest.mark.parametrize(
    ("row", "words"),
    [
        (["0330", "Сера диоксид", "0,0О1", "0,002"], "0330"),
        (["0330", "Сера диоксид", "-0,001", "0,002"], "не похоже на выброс"),
        (["", "Пыль древесная", "0,001", "0,002"], "нет кода"),
        (["0330", "Сера диоксид", "0,5", "0,001", "0,002"], "не разобрать"),
    ],
)
def test_a_row_that_cannot_be_read_is_told(row, words, between):
    data = found(["Источник 6001", [HEAD, *rows(PARK), row]], between)
    assert data["sources"] == [source(6001, PARK)]
    assert [words in warning for warning in data["warnings"]] == [True]


@pytest.mark.parametrize("write", [as_docx, as_pdf])
def test_a_blank_cell_shifts_no_figure(write):
    figures = {"0301": ("", "0,5"), "0304": ("0,25", ""), "0337": ("2", "13")}
    assert read_report(write(plain(1, figures))).as_data() == {"sources": [source(1, figures)]}


@pytest.mark.parametrize("side", ["left", "center", "right"])
def test_a_figure_broken_by_a_narrow_column_is_read_whole(side):
    head = ["Код", "ЗВ", "t, мин", "г/км", "г/с", "т/год"]
    table = [head, *([code, "Газ", "4", "6,1", *pair] for code, pair in PARK.items())]
    pdf = as_pdf(["Источник 1", table], cells=f"max-width: 30pt; overflow-wrap: anywhere; text-align: {side}")
    assert read_report(pdf).as_data() == {"sources": [source(1, PARK)]}


def test_of_two_pairs_of_columns_that_after_cleaning_counts():
    head = [
        "Код",
        "Вещество",
        "С учётом очистки, г/с",
        "С учётом очистки, т/год",
        "Без очистки, г/с",
        "Без очистки, т/год",
    ]
    table = [head, ["2908", "Пыль", "0,1", "0,2", "1,0", "2,0"]]
    assert found(["Источник 1", table]) == {"sources": [source(1, {"2908": ("0,1", "0,2")})]}
    head[2:] = ["2026 г., г/с", "2026 г., т/год", "2027 г., г/с", "2027 г., т/год"]
    assert "взят последний: «2027 г., г/с»" in found(["Источник 1", table])["warnings"][0]


@pytest.mark.parametrize("units", [("мг/с", "т/год"), ("г/с", "кг/год"), ("г/сут", "т/год")])
def test_other_units_are_not_taken(units):
    with pytest.raises(InputError, match="Не найдено ни одной таблицы"):
        found(["Источник 1", [["Код", "Вещество", *units], *rows(SHOP)]])


@pytest.mark.parametrize("between", ["\t", "  "])
def test_a_caption_may_stand_under_the_header(between):
    facility = [HEAD, ["Всего по предприятию:"], *rows(PARK)]
    assert found([*plain(1, SHOP), facility], between) == {"sources": [source(1, SHOP)]}


def test_a_source_without_a_table_is_told():
    data = found(["Источник № 5", "Выброс 0337 равен 0,1 г/с", *plain(6, SHOP)])
    assert data["warnings"] == ["Для этих источников таблица результатов не найдена: 0005"]


def test_all_hydrocarbons_stay_where_nothing_else_has_them():
    figures = {"0401": ("0,1", "0,2")}
    assert found(plain(1, figures)) == {"sources": [source(1, figures)]}


@pytest.mark.parametrize(
    ("report", "taken", "words"),
    [
        (["Итого", PARK, "Холодный период", WINTER], PARK, None),
        (["Холодный период", WINTER], WINTER, "Итога по источнику нет"),
        (["Итого", PARK, "Итого", WINTER], WINTER, "В другой таблице"),
        (
            ["Источник выделения 1", "Итого", WINTER, "Источник выделения 2", "Итого", PARK],
            PARK,
            "выделения несколько",
        ),
        (
            ["Источник выделения 1", WINTER, "Источник выделения 2", WINTER, "Итого по источнику", PARK],
            PARK,
            None,
        ),
    ],
)
def test_the_last_total_counts_and_a_doubt_is_told(report, taken, words):
    data = found(["Источник 1", *(part if isinstance(part, str) else [HEAD, *rows(part)] for part in report)])
    assert data["sources"] == [source(1, taken)]
    assert [words in warning for warning in data.get("warnings", [])] == ([True] if words else [])


def test_the_command_reads_a_file_or_a_folder(tmp_path, capsys):
    (tmp_path / "цех").mkdir()
    (tmp_path / "a.docx").write_bytes(as_docx(plain(6001, PARK)))
    (tmp_path / "цех" / "b.txt").write_text(as_text(plain(2, SHOP)), encoding="cp1251")
    (tmp_path / "letter.txt").write_text("Здравствуйте", encoding="utf-8")
    (tmp_path / "~$a.docx").write_bytes(b"lock")
    call_command("read_report", tmp_path / "a.docx")
    assert json.loads(capsys.readouterr().out) == {"sources": [source(6001, PARK)]}
    call_command("read_report", tmp_path)
    data = json.loads(capsys.readouterr().out)
    assert data["sources"] == [source(6001, PARK, file="a.docx"), source(2, SHOP, file="цех/b.txt")]
    assert [warning[:22] for warning in data["warnings"]] == ["letter.txt: Не найдено"]
    with pytest.raises(CommandError, match="Не найдено ни одной таблицы"):
        call_command("read_report", tmp_path / "letter.txt")


@pytest.mark.parametrize("between", ["\t", "  "])
@pytest.mark.parametrize(
    ("printed", "meant"),
    [("12²", "12"), ("0,25¹", "0,25"), ("0,25 ¹)", "0,25"), ("0,05*", "0,05"), ("2·10-7¹", "2e-7")],
)
def test_a_footnote_is_no_digit(printed, meant, between):
    data = found(plain(1, {"0337": ("1·10⁻⁸", printed)}), between)
    assert data["sources"] == [source(1, {"0337": ("1e-8", meant)})]
    assert ["сноски" in warning for warning in data["warnings"]] == [True]


@pytest.mark.parametrize("text", ["12²", "0,25¹", "¹12", "1²5", "10⁻⁵", "2·10-1¹", "2e-1¹"])
def test_a_typed_claim_with_a_stray_superscript_is_refused(text):
    with pytest.raises(ValidationError):
        Claim(source="road", substance="0337", gross_t_printed=text)


@pytest.mark.parametrize("kind", ["docx", "tabs", "spaces"])
def test_a_repeated_code_adds_up_and_is_told(kind):
    table = [HEAD, *rows(SHOP), ["0616", "Ксилол", "0,01", "0,1"], ["0616", "Ксилол", "0,02", "0,3"]]
    data = read_report(FORMATS[kind](["Источник 12", table])).as_data()
    assert data["sources"] == [source(12, SHOP | {"0616": ("0,03", "0,4")})]
    [warning] = data["warnings"]
    assert "0616 повторяется" in warning
    assert "0,1 + 0,3" in warning


def test_codes_that_come_again_under_a_subheading_do_not_add_up():
    data = found(["Источник 1", [HEAD, *rows(WINTER), ["За год"], *rows(PARK)]])
    assert data["sources"] == [source(1, PARK)]


@pytest.mark.parametrize(
    ("code", "name", "other"),
    [
        *(("0301", "Углерод оксид", "0337"), ("0301", "Азот (II) оксид", "0304"), ("0621", "Ксилол", "0616")),
        *(("0337", "Сера диоксид (Ангидрид сернистый)", "0330"), ("0330", "Сажа", "0328")),
        *(
            ("0301", "Азот (IV) оксид", None),
            ("0301", "Оксиды азота", None),
            ("0337", "Оксид углерода", None),
        ),
        *(("2908", "Пыль", None), ("2909", "Пыль неорганическая", None), ("2999", "Керосин", None)),
    ],
)
def test_another_substances_name_is_told(code, name, other):
    data = found(["Источник 1", [HEAD, [code, name, "0,5", "2,0"]]])
    assert data["sources"] == [source(1, {code: ("0,5", "2")})]
    assert [f"это {other}" in warning for warning in data.get("warnings", [])] == ([True] if other else [])


@pytest.mark.parametrize(
    ("line", "heads"),
    [
        ("Дымовая труба № 2 (0022)", [(22, "Дымовая труба № 2")]),
        ("3.2 Открытая стоянка № 6003", [(6003, "Открытая стоянка")]),
        ("Участок № 2 (6004)", [(6004, "Участок № 2")]),
        ("Источник 6002 — открытая стоянка (у ворот)", [(6002, "Открытая стоянка (у ворот)")]),
        ("Источник 6002 работает летом", [(6002, "")]),
        *(
            ("Труба котельной, диоксид азота (0301)", []),
            ("Котельная (2026)", []),
            ("Азота оксид (0304)", []),
        ),
    ],
)
def test_a_heading_gives_the_number_and_the_name(line, heads):
    report = report_of(read_pasted(as_text([*plain(21, SHOP), line, [HEAD, *rows(PARK)]])))
    assert [(each.key[2], each.name) for each in report.sources] == [(21, "Стоянка"), *heads]


def test_names_are_kept_under_a_bare_heading_and_in_a_continuation():
    table = [["Код в-ва", "Название", "г/с", "т/год"], ["2704", "Бензин", "0,002", "0,008"]]
    rest = [["2999", "Пыль неведомая", "0,01", "0,07"]]
    [park] = read_report(as_docx(["Источник 6002", table, "Продолжение таблицы", rest])).sources
    assert [row.title for row in park.rows([park.usual])] == ["Бензин", "Пыль неведомая"]


@pytest.mark.parametrize("write", [reports.as_html, as_pdf])
def test_raised_type_is_no_digit(write, monkeypatch):
    monkeypatch.setattr(reports, "escape", lambda text: text)
    printed = {"0301": ("1·10<sup>-8</sup>", "0,25<sup>1</sup>")}
    printed["0337"] = ("0,02", '12<span style="vertical-align: super; font-size: 70%">2</span>')
    data = read_report(write(plain(1, printed))).as_data()
    assert data["sources"] == [source(1, {"0301": ("1e-8", "0,25"), "0337": ("0,02", "12")})]
    assert len(data["warnings"]) == 2


def test_raised_type_in_a_workbook_is_no_digit():
    def raised(text, mark):
        return CellRichText(text, TextBlock(InlineFont(vertAlign="superscript"), mark))

    data = read_report(
        reports.as_xlsx(plain(1, {"0337": (raised("1·10", "-8"), raised("12", "2"))}))
    ).as_data()
    assert data["sources"] == [source(1, {"0337": ("1e-8", "12")})]
    assert ["«12²»" in warning for warning in data["warnings"]] == [True]
