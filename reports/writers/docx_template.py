"""A consultancy's DOCX as a template. Only its styles, margins, headers, footers and their pictures are taken."""

import io
import re
import zipfile
from dataclasses import dataclass, field
from typing import Any

from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.package import OpcPackage
from docx.oxml import parse_xml
from docx.oxml.ns import qn

from methods.core.findings import InputError
from reports.writers.docx_outside import cut_ties, field_names
from reports.writers.paper import A4, Margins

MAX_TEMPLATE_BYTES = 5 * 2**20
_MAX_UNZIPPED_BYTES, _MAX_PARTS, _MAX_MARKUP_BYTES = 20 * 2**20, 500, 4 * 2**20
_NARROWEST_TEXT_MM, _LOWEST_TEXT_MM = 150, 200
_PICTURES = {
    **{f"image/{kind}": kind for kind in ("png", "jpeg", "gif", "bmp", "tiff")},
    **{f"image/x-{kind}": kind for kind in ("emf", "wmf")},
}
_RESAVE = "Откройте шаблон в Word и сохраните как «Документ Word (.docx)»"
_MACROS = f"В шаблоне есть макросы, такие файлы не принимаются. {_RESAVE}"
_NOT_DOCX = f"Файл повреждён, защищён паролем или это не DOCX. {_RESAVE}"
_TOO_LARGE = (
    f"Шаблон слишком велик (предел — {MAX_TEMPLATE_BYTES // 2**20} МБ). Удалите текст и уменьшите логотип"
)
_OUTSIDE = "Ссылки на внешние файлы и адреса и внедрённые объекты из колонтитулов не переносятся."
_MARGINS = "Поля шаблона оставляют слишком мало места для таблиц, поэтому взяты поля по ГОСТ 7.32."


@dataclass(frozen=True)
class Running:
    """A header or a footer. Each picture, by its id there, is a content type, an extension and the bytes."""

    element: Any
    pictures: dict[str, tuple[str, str, bytes]]


@dataclass
class Template:
    """`distances` are those of the header and the footer from the edge. `left_out` is for its owner to read."""

    styles: Any
    theme: bytes | None = None
    margins: Margins | None = None
    distances: tuple[float, float] | None = None
    parts: dict[tuple[str, str], Running] = field(default_factory=dict)
    has_own_first_page: bool = False
    left_out: list[str] = field(default_factory=list)

    def running(self, name: str, *, is_cover: bool) -> Running | None:
        """A title page gets the usual header, for its logo, but not the usual footer, with its page number."""
        if is_cover and self.has_own_first_page:
            return self.parts.get((name, "first"))
        return None if is_cover and name == "footer" else self.parts.get((name, "default"))

    @property
    def numbers_pages(self) -> bool:
        usual = (part for (_, page), part in self.parts.items() if page == "default")
        return any("PAGE" in field_names(part.element) for part in usual)


def read_template(content: bytes) -> Template:
    """A DOCX or DOTX, or InputError."""
    if len(content) > MAX_TEMPLATE_BYTES:
        raise InputError(_TOO_LARGE)
    try:
        _check_archive(content)
        return _template(OpcPackage.open(io.BytesIO(content)).main_document_part)
    except InputError:
        raise
    except Exception:  # zipfile, zlib, lxml and python-docx each have several kinds
        raise InputError(_NOT_DOCX) from None


def _check_archive(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
        markup = sum(m.file_size for m in members if "/media/" not in m.filename)
        whole = sum(member.file_size for member in members)
        if len(members) > _MAX_PARTS or whole > _MAX_UNZIPPED_BYTES or markup > _MAX_MARKUP_BYTES:
            raise InputError(_TOO_LARGE)
        described = archive.read("[Content_Types].xml") + " ".join(archive.namelist()).encode()
    if re.search(rb"(?i)macroEnabled|vbaProject|vbaData|activeX", described):
        raise InputError(_MACROS)


def _template(main: Any) -> Template:
    body: Any = parse_xml(main.blob).find(qn("w:body"))
    styles: Any = parse_xml(main.part_related_by(RELATIONSHIP_TYPE.STYLES).blob)
    for numbering in list(styles.iter(qn("w:numPr"))):  # our headings have their numbers in their text
        numbering.getparent().remove(numbering)
    cut_ties(styles, ())
    themes = [to.target_part for to in main.rels.values() if to.reltype == RELATIONSHIP_TYPE.THEME]
    template = Template(styles, next((theme.blob for theme in themes if not theme.rels), None))
    upright = [s for s in body.iter(qn("w:sectPr")) if not s.xpath("w:pgSz[@w:orient='landscape']")]
    for section in upright:
        _take_running(template, section, main)
    if upright:
        template.has_own_first_page = upright[0].titlePg_val
        _take_margins(template, upright[-1])
    return template


def _take_running(template: Template, section: Any, main: Any) -> None:
    """The first page is the first section's, and the usual ones are the last's."""
    for name in ("header", "footer"):
        for reference in section.findall(qn(f"w:{name}Reference")):
            page = reference.get(qn("w:type"))
            if page == "default" or (page == "first" and (name, page) not in template.parts):
                template.parts[name, page] = _running(template, main.related_parts[reference.get(qn("r:id"))])


def _running(template: Template, part: Any) -> Running:
    inside = {key: to.target_part for key, to in part.rels.items() if not to.is_external}
    pictures = {
        key: (to.content_type, _PICTURES[to.content_type], to.blob)
        for key, to in inside.items()
        if to.content_type in _PICTURES
    }
    element = parse_xml(part.blob)
    if element.tag not in (qn("w:hdr"), qn("w:ftr")):
        raise InputError(_NOT_DOCX)
    if cut_ties(element, pictures) and _OUTSIDE not in template.left_out:
        template.left_out.append(_OUTSIDE)
    return Running(element, pictures)


def _take_margins(template: Template, section: Any) -> None:
    lengths = (section.top_margin, section.right_margin, section.bottom_margin, section.left_margin)
    if None in lengths:
        return
    margins = Margins(*(abs(length.mm) for length in lengths))
    area = A4.within(margins)
    if area.width < _NARROWEST_TEXT_MM or area.height < _LOWEST_TEXT_MM:
        template.left_out.append(_MARGINS)
        return
    template.margins = margins
    if section.header is not None and section.footer is not None:
        template.distances = section.header.mm, section.footer.mm
