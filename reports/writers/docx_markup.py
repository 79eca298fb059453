"""The smallest pieces of WordprocessingML."""

import re
from xml.sax.saxutils import escape, quoteattr

from reports.writers.layout import printable, with_subscripts

_TEXT = '<w:t xml:space="preserve">'
_STYLE = re.compile(r'<w:pStyle w:val="(\w+)"/>')
FIELD_END = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'
TAB = "<w:r><w:tab/></w:r>"


def twips(millimetres: float) -> int:
    return round(millimetres * 1440 / 25.4)


def run(text: str, properties: str = "") -> str:
    lines = escape(printable(text)).replace("\n", f"</w:t><w:br/>{_TEXT}")
    return f"<w:r>{properties and f'<w:rPr>{properties}</w:rPr>'}{_TEXT}{lines}</w:t></w:r>"


def maths(text: str, properties: str = "") -> str:
    subscript = '<w:vertAlign w:val="subscript"/>'
    return "".join(run(piece, properties + subscript * low) for piece, low in with_subscripts(text))


def paragraph(style: str, runs: str, properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{runs}</w:p>'


def restyled(markup: str, ids: dict[str, str]) -> str:
    """With the ids that a template has for our styles."""
    if not ids:
        return markup
    return _STYLE.sub(lambda found: f"<w:pStyle w:val={quoteattr(ids.get(found[1], found[1]))}/>", markup)


def field_start(instruction: str) -> str:
    return (
        '<w:r><w:fldChar w:fldCharType="begin"/></w:r>'
        f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
        '<w:r><w:fldChar w:fldCharType="separate"/></w:r>'
    )


def for_word(runs: str) -> str:
    """Runs that Word 2013 and later read, and other word processors skip."""
    return (
        '<mc:AlternateContent xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" '
        'xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml">'
        f'<mc:Choice Requires="w15">{runs}</mc:Choice><mc:Fallback/></mc:AlternateContent>'
    )


def field(instruction: str, shown: str = " ") -> str:
    return field_start(instruction) + run(shown) + FIELD_END
