"""Removes from a template's markup whatever would make a word processor open a file or an address."""

from collections.abc import Container, Iterator
from typing import Any

from docx.oxml.ns import nsmap, qn
from lxml import etree

_OWN_FIELDS = {"PAGE", "NUMPAGES", "SECTIONPAGES", "DATE", "TITLE", "STYLEREF"}
_EMBEDDED = {"object", "altChunk", "subDoc", "control", "movie", "OLEObject"}
_REMOVED_ALONE = {"hlinkClick", "hlinkHover", "dataBinding"}
_ADDRESSES = {"href", "src", "althref", "relid"}


def cut_ties(root: Any, pictures: Container[str]) -> bool:
    """Whether there were any. A link and a field leave their text. `pictures` are the ids that may stay."""
    found = [_cut_fields(root), *(_cut(element, pictures) for element in list(root.iter(etree.Element)))]
    return any(found)


def field_names(root: Any) -> set[str]:
    simple = (element.get(qn("w:instr"), "") for element in root.iter(qn("w:fldSimple")))
    return {_name(instruction) for instruction in (*simple, *(text for text, _ in _fields(root)))}


def _cut(element: Any, pictures: Container[str]) -> bool:
    name = etree.QName(element).localname
    addresses = [key for key in element.attrib if etree.QName(key).localname in _ADDRESSES]
    ties = [
        k for k, v in element.attrib.items() if etree.QName(k).namespace == nsmap["r"] and v not in pictures
    ]
    for key in {*addresses, *ties}:
        del element.attrib[key]
    if name == "svgBlip":  # Word keeps a PNG of the same picture beside it
        _remove(element.getparent())
        return False
    if name == "hyperlink" or (
        name == "fldSimple" and _name(element.get(qn("w:instr"), "")) not in _OWN_FIELDS
    ):
        for child in list(element):
            element.addprevious(child)
        _remove(element)
    elif name in _EMBEDDED or name in _REMOVED_ALONE:
        _remove(element)
    elif ties and not any(value in pictures for value in element.attrib.values()):
        _remove(next(element.iterancestors(qn("w:r")), element))
    else:
        return bool(ties or addresses)
    return name != "dataBinding"


def _cut_fields(root: Any) -> bool:
    foreign = [marks for instruction, marks in _fields(root) if _name(instruction) not in _OWN_FIELDS]
    for marks in foreign:
        for mark in marks:
            _remove(mark)
    return bool(foreign)


def _fields(root: Any) -> Iterator[tuple[str, list[Any]]]:
    """Each outermost field's instruction, which is blank if others are nested in it, and all its marks."""
    marks, depth, begun = [], 0, 0
    for mark in list(root.iter(qn("w:fldChar"), qn("w:instrText"))):
        marks.append(mark)
        kind = mark.get(qn("w:fldCharType"))
        depth, begun = depth + (kind == "begin") - (kind == "end"), begun + (kind == "begin")
        if depth <= 0:
            yield ("".join(own.text or "" for own in marks) if begun == 1 else ""), marks
            marks, depth, begun = [], 0, 0
    if marks:
        yield "", marks


def _name(instruction: str) -> str:
    return next(iter(instruction.upper().split()), "")


def _remove(element: Any) -> None:
    if (parent := element.getparent()) is not None:
        parent.remove(element)
