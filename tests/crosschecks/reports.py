"""Invented reports in the manner of other programs. A report is a list of paragraphs and tables."""

import io
from email.message import EmailMessage
from html import escape

import docx
import openpyxl

NAMES = {
    "0301": "Азота диоксид (Двуокись азота; пероксид азота)",
    "0304": "Азот (II) оксид",
    "0337": "Углерода оксид",
    "2732": "Керосин",
    "2908": "Пыль неорганическая, содержащая двуокись кремния, в %: 70-20 (шамот, цемент, пыль их производства)",
}
PARK = {
    "0301": ("0,0012000", "0,000950"),
    "0304": ("0,0001950", "0,000154"),
    "0337": ("0,0310000", "0,020000"),
}
PARK["2732"] = ("0,0040000", "0,003100")
SHOP = {"0337": ("5.5e-05", "1.2E-04"), "2908": ("0.25", "1.375")}
WINTER = {code: (max_g_s, "0,000010") for code, (max_g_s, _) in PARK.items()}
HEAD = ["Код", "Наименование ЗВ", "Выброс г/с", "Выброс т/год"]


def rows(figures):
    return [[code, NAMES.get(code, "Новое вещество"), *pair] for code, pair in figures.items()]


def plain(number, figures, name="Стоянка"):
    return [f"Источник № {number}, {name}", "Итого по источнику", [HEAD, *rows(figures)]]


def by_periods():
    """Tables of inputs and of a period come before the total, and the facility's total after it."""
    detail = [["Код ЗВ", "Наименование ЗВ", "tпр, мин", "mL, г/км", "G, г/с", "M, т/г"]]
    detail += [[code, "Вещество", "4", "6.1", *pair] for code, pair in WINTER.items()]
    return [
        "Стационарный источник загрязнения 6001, режим ИЗАВ: 1",
        "Источник выделения: 001, Стоянка",
        [["Dp, сут", "Nk, шт.", "L1, км"], ["181", "2", "0.05"]],
        "Примесь: 0337 Углерода оксид",
        detail,
        [["ВСЕГО по периоду: Холодный период"], HEAD, *rows(WINTER)],
        "ИТОГО ВЫБРОСЫ",
        [HEAD, *rows(PARK)],
        "Источник загрязнения N 0002, Цех",
        "Итого:",
        [HEAD, *rows(SHOP)],
        "Итого по предприятию",
        [HEAD, *rows({"0337": ("0,031055", "0,02012")})],
    ]


def by_sites():
    """With rows that add up other rows, and a table in tonnes alone."""
    head = ["Код в-ва", "Название вещества", "Макс. выброс (г/с)", "Валовый выброс (т/год)"]
    park = rows(PARK)
    sums = [["0401", "Углеводороды**", "0,0040000", "0,003100"], ["", "В том числе:", "", ""]]
    return [
        "Валовые и максимальные выбросы предприятия №7",
        "Участок №6001; Стоянка, тип - 1 - Открытая стоянка, цех №1, площадка №1",
        "Выбросы участка",
        [
            head,
            ["----", "Оксиды азота (NOx)*", "0,0015000", "0,001188"],
            ["", "В том числе:", "", ""],
            *park[:3],
            *sums,
            park[3],
        ],
        "Участок №2; Цех",
        "Выбросы участка",
        [head, *rows(SHOP)],
        "Суммарные выбросы по предприятию",
        [["Код в-ва", "Название вещества", "Валовый выброс (т/год)"], ["0337", "Углерода оксид", "0,020120"]],
    ]


def in_one_table():
    """The source's number is in a column, on its first row only. Tonnes come first, and a total last."""
    table = [["№ источника", "Код", "Вещество", "т/год", "мг/м3", "г/с"]]
    for number, figures in (("6001", PARK), ("0002", SHOP)):
        for at, (code, name, max_g_s, gross_t) in enumerate(rows(figures)):
            table.append(["" if at else number, code, name, gross_t, "12,5", max_g_s])
    table += [
        ["", "", "Всего по предприятию:", "", "", ""],
        ["", "0337", "Углерода оксид", "0,02012", "12,5", "0,031055"],
    ]
    return ["Параметры выбросов", table]


def as_docx(report):
    document = docx.Document()
    for block in report:
        if isinstance(block, str):
            document.add_paragraph(block)
            continue
        table = document.add_table(len(block), max(map(len, block)))
        for row, texts in zip(table.rows, block, strict=True):
            cells = [row.cells[0].merge(row.cells[-1])] if len(texts) == 1 else row.cells
            for cell, text in zip(cells, texts, strict=True):
                cell.text = text
    document.save(stream := io.BytesIO())
    return stream.getvalue()


def as_html(report, style=""):
    def table(block):
        span = f' colspan="{max(map(len, block))}"'
        cells = ("".join(f"<td{span * (len(row) == 1)}>{escape(text)}</td>" for text in row) for row in block)
        first, *others = (f"<tr>{row}</tr>" for row in cells)
        return f"<table><thead>{first}</thead>{''.join(others)}</table>"

    body = "".join(f"<p>{escape(block)}</p>" if isinstance(block, str) else table(block) for block in report)
    return f'<html><head><meta charset="windows-1251"><style>{style}</style></head><body>{body}</body></html>'.encode(
        "cp1251"
    )


def as_mht(report):
    message = EmailMessage()
    message.add_related(as_html(report), "text", "html", params={"charset": "windows-1251"})
    return message.as_bytes()


def as_pdf(report, page="A4", cells=""):
    from weasyprint import HTML

    style = f"@page {{ size: {page}; margin: 12mm; @bottom-center {{ content: counter(page) }} }}"
    style += "body { font: 9pt sans-serif }"
    style += "td { border: 1px solid; padding: 2px 6px; text-align: center } tr { break-inside: avoid }"
    style += f"td {{ {cells} }}"
    return HTML(string=as_html(report, style).decode("cp1251")).write_pdf()


def as_rtf(report):
    def coded(text):
        return "".join(f"\\'{byte:02x}" if byte > 127 else chr(byte) for byte in text.encode("cp1251"))

    def row(cells):
        edges = "".join(rf"\cellx{9000 * (at + 1) // len(cells)}" for at in range(len(cells)))
        return rf"\trowd{edges} " + "".join(rf"\pard\intbl {coded(text)}\cell " for text in cells) + r"\row "

    parts = (
        rf"\pard {coded(b)}\par " if isinstance(b, str) else "".join(map(row, b)) + r"\pard\par "
        for b in report
    )
    return (r"{\rtf1\ansi\ansicpg1251 " + "".join(parts) + "}").encode("ascii")


def _lines(report):
    return [row for block in report for row in ([[block]] if isinstance(block, str) else block)]


def as_xlsx(report):
    book = openpyxl.Workbook()
    for row in _lines(report):
        book.active.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def as_text(report, between="\t", edge=""):
    return "\n".join(edge + between.join(row) + edge if len(row) > 1 else row[0] for row in _lines(report))


FORMATS = {
    "docx": as_docx,
    "html": as_html,
    "mht": as_mht,
    "rtf": as_rtf,
    "pdf": as_pdf,
    "pdf of small pages": lambda report: as_pdf(report, "160mm 55mm"),
    "xlsx": as_xlsx,
    "tabs": lambda report: as_text(report).encode("utf-16"),
    "boxes": lambda report: as_text(report, " │ ", "│").encode("cp866"),
    "spaces": lambda report: as_text(report, "   ").encode("cp1251"),
    "a cell to a line": lambda report: as_text(report, "\n").encode(),
}
