"""Small documents for the writers' tests."""

import io

import docx
from docx.shared import Mm, Pt
from PIL import Image

from methods.explaining.charts import Bar
from reports.writers.blocks import (
    Chapter,
    Chart,
    Document,
    Equations,
    Facts,
    Figure,
    Heading,
    Paragraph,
    Span,
    Table,
)

AWKWARD = '<b>&amp;"x"</b>\x00\x07=1+1\ud800<img src="asset:none">'
AWKWARD_AS_PRINTED = '<b>&amp;"x"</b> =1+1 <img src="asset:none">'
SPANNED = Table(
    [[Span("Вещество", rows=2), Span("Выброс", columns=2)], ["г/с", "т/год"]],
    [[Span("Сажа", rows=2), Figure(0.5, "0,5"), Figure(2, "2,0")], [Figure(0.25, "0,25"), Figure(1, "1,0")]],
    [[Span("Всего", columns=2), Figure(3, "3,0")]],
)


def document_of(*blocks, **settings):
    return Document("Проба", [Chapter(blocks)], **settings)


def everywhere(text):
    """A document with the text in each of eleven places where a user's words may stand."""
    return document_of(
        Heading(text),
        Paragraph(text),
        Facts([(text, text)]),
        Table([[text]], [[text]], title=text),
        Equations([("M_1 = 2", text)]),
        Chart(text, [Bar(text[:20], [1], "1")]),
        cover=[Heading(text)],
        contents=True,
    )


def many_sites(count, rows):
    def chapter(number):
        lines = [[f"строка {number}.{row}", Figure(row, str(row))] for row in range(rows)]
        return Chapter([Heading(f"Участок №{number}.", 2), Table([["Вещество", "Выброс"]], lines)])

    chapters = [Chapter([Heading("Участки")]), *map(chapter, range(count))]
    return Document("Проба", iter(chapters), [Paragraph("Титул", "title")], contents=True, footer="Подвал")


def logo():
    output = io.BytesIO()
    Image.new("RGB", (30, 10), "red").save(output, "PNG")
    return output.getvalue()


def letterhead():
    """As Russian Word saves it, with styles whose ids are not their names."""
    package = docx.Document()
    package.add_paragraph("Текст прошлого проекта")
    package.styles["Normal"].font.name = "Georgia"
    heading = package.styles["Heading 1"]
    heading.style_id, heading.font.size = "1", Pt(17)
    section = package.sections[0]
    section.left_margin = section.right_margin = Mm(25)
    section.header.paragraphs[0].add_run("Бюро экологии").add_picture(io.BytesIO(logo()), Mm(20))
    section.footer.paragraphs[0].text = "тел. 555"
    return package


def saved(package):
    output = io.BytesIO()
    package.save(output)
    return output.getvalue()
