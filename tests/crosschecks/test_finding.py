import json

import pytest
from django.core.management import CommandError, call_command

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
