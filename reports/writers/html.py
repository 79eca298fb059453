"""A document as the HTML that the PDF is printed from."""

import re
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from typing import NamedTuple

from methods.explaining.charts import bar_chart
from reports.writers import layout
from reports.writers.blocks import Block, Cell, Chart, Document, Equations, Facts, Heading, Paragraph, Table

_PART_SIZE = 60_000  # characters of HTML: about a dozen pages
_TABLE_SLICE = 400  # rows
_NEVER_WRAPS = 50  # characters of an equation
_UNIT = re.compile(r"(?<![\w/])[а-я]{1,3}/[а-я]{1,3}\b")


class Entry(NamedTuple):
    """A heading that the contents and the bookmarks list."""

    anchor: str
    heading: Heading


class Body:
    """Writes a document's chapters, once, and remembers their headings."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.entries: list[Entry] = []

    def parts(self) -> Iterator[str]:
        """Runs of markup, each small enough to lay out by itself. A part ends with a chapter if it can."""
        part = ""
        for chapter in self.document.chapters:
            if len(part) > _PART_SIZE:
                yield part
                part = ""
            part += '<div class="new-page"></div>' if part and layout.starts_page(chapter) else ""
            may_cut = False
            for block in _sliced(chapter.blocks, self.document.landscape):
                if may_cut and len(part) > 2 * _PART_SIZE:
                    yield part
                    part = ""
                part += self._block(block)
                may_cut = not isinstance(block, Heading)
        if part:
            yield part

    def front(self, pages: Sequence[int] | None = None) -> str:
        """The title page and the contents. Without `pages`, the renderer finds the page numbers itself."""
        blocks = [*self.document.cover, *self.document.late_cover()]
        cover = "".join(_block(block, self.document.landscape) for block in blocks)
        markup = f'<section class="cover">{cover}</section>' if cover else ""
        return markup + (_contents(self.entries, pages) if self.document.contents else "")

    def _block(self, block: Block) -> str:
        if not isinstance(block, Heading) or block.level > layout.CONTENTS_DEPTH:
            return _block(block, self.document.landscape)
        self.entries.append(Entry(f"h{len(self.entries)}", block))
        return f'<h{block.level} id="{self.entries[-1].anchor}">{_text(block.text)}</h{block.level}>'


def whole_html(document: Document) -> str:
    """The document as one page of HTML, to be styled with assets/document.css."""
    body = Body(document)
    chapters = '<div class="new-page"></div>'.join(body.parts())
    return page(document, footer(document) + body.front() + chapters)


def page(document: Document, markup: str) -> str:
    return (
        f'<!DOCTYPE html><html lang="ru"><head><meta charset="utf-8"><title>{_text(document.title)}</title>'
        f"</head><body>{markup}</body></html>"
    )


def footer(document: Document) -> str:
    return f"<footer>{_text(document.footer)}</footer>"


def _contents(entries: Sequence[Entry], pages: Sequence[int] | None) -> str:
    numbers = [""] * len(entries) if pages is None else [f' data-page="{number}"' for number in pages]
    lines = (
        f'<a class="level{heading.level}" href="#{anchor}"{number}>{_text(heading.text)}</a>'
        for (anchor, heading), number in zip(entries, numbers, strict=True)
    )
    return f"<nav><h1>{layout.CONTENTS_TITLE}</h1>{''.join(lines)}</nav>"


def _sliced(blocks: Iterable[Block], landscape: bool) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Table) and len(block.rows) > _TABLE_SLICE:
            yield from _slices(block, layout.fitted(block, landscape=landscape).shares)
        else:
            yield block


def _slices(table: Table, shares: Sequence[float]) -> Iterator[Table]:
    """A very long table as several, cut where no cell spans the cut and no subheading stands before it."""
    start, held_to = 0, 0
    for index, row in enumerate(layout.placed(table.rows)):
        if index - start >= _TABLE_SLICE and index >= held_to:
            yield Table(table.head, table.rows[start:index], (), "" if start else table.title, shares)
            start = index
        held = [2] if layout.is_subheading(row, len(shares)) else [cell.rows for cell in row]
        held_to = max(held_to, index + max(held, default=1))
    yield Table(table.head, table.rows[start:], table.foot, "" if start else table.title, shares)


def _block(block: Block, landscape: bool) -> str:
    match block:
        case Heading(text, level):
            return f"<h{level}>{_text(text)}</h{level}>"
        case Paragraph(text, style):
            return f'<p class="{escape(style)}">{_maths(text) if style == "legend" else _text(text)}</p>'
        case Facts(pairs):
            rows = "".join(f"<tr><th>{_text(name)}</th><td>{_text(text)}</td></tr>" for name, text in pairs)
            return f'<table class="facts">{rows}</table>'
        case Table():
            return _table(block, landscape)
        case Equations(lines):
            return "".join(map(_band, layout.bands(lines)))
        case Chart(title, bars, legend):
            clean = [bar._replace(label=layout.printable(bar.label)) for bar in bars]
            return f"<figure>{_caption(title)}{bar_chart(layout.printable(title), clean, legend)}</figure>"


def _caption(title: str) -> str:
    return f'<p class="caption">{_text(title)}</p>' if title else ""


def _table(table: Table, landscape: bool) -> str:
    shares, size = layout.fitted(table, landscape=landscape)
    columns = "".join(f'<col style="width:{share:.3%}">' for share in shares)
    head, rows = _rows(table.head, "th"), _rows(table.rows, "td", len(shares))
    foot = f'<tbody class="totals">{_rows(table.foot, "td")}</tbody>' if table.foot else ""
    return (
        f'{_caption(table.title)}<table class="grid" style="font-size:{size}pt">{columns}'
        f"<thead>{head}</thead><tbody>{rows}</tbody>{foot}</table>"
    )


def _rows(rows: Sequence[Sequence[Cell]], tag: str, columns: int = 0) -> str:
    lines = []
    for row in layout.placed(rows):
        opening = '<tr class="continues">' if any(cell.rows == 2 for cell in row) else "<tr>"
        opening = '<tr class="subheading">' if layout.is_subheading(row, columns) else opening
        lines.append(f"{opening}{''.join(_cell(cell, tag) for cell in row)}</tr>")
    return "".join(lines)


def _cell(cell: layout.Placed, tag: str) -> str:
    attributes = ' class="figure"' if cell.is_figure else ""
    attributes += f' colspan="{cell.columns}"' if cell.columns > 1 else ""
    attributes += f' rowspan="{cell.rows}"' if cell.rows > 1 else ""
    text = _whole_units(_text(cell.text)) if tag == "th" else _text(cell.text)
    return f"<{tag}{attributes}>{text}</{tag}>"


def _band(columns: Sequence[Sequence[layout.Equation]]) -> str:
    texts = ["".join(map(_equation, column)) for column in columns]
    if len(texts) == 1:
        return f'<div class="maths">{texts[0]}</div>'
    return f'<table class="maths"><tr><td>{texts[0]}</td><td>{texts[1]}</td></tr></table>'


def _equation(line: layout.Equation) -> str:
    remark = f" <small>{_text(line[1])}</small>" if line[1] else ""
    text = _whole_units(_maths(line[0])) if len(line[0]) > _NEVER_WRAPS else _maths(line[0])
    return f"<div>{text}{remark}</div>"


def _whole_units(markup: str) -> str:
    """A line would otherwise break after the slash of «т/год»."""
    return _UNIT.sub(r'<span class="unit">\g<0></span>', markup)


def _maths(text: str) -> str:
    pieces = layout.with_subscripts(text)
    return "".join(f"<sub>{_text(piece)}</sub>" if low else _text(piece) for piece, low in pieces)


def _text(text: str) -> str:
    return escape(layout.printable(text), quote=False).replace("\n", "<br>")
