"""Calamine joins a cell's runs whatever their font, so 12 with a footnote 2 would be read as 122."""

import io
from zipfile import ZipFile

_RAISED = str.maketrans("0123456789-−–+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻⁺")


def with_superscripts(content: bytes) -> bytes:
    """An XLSX file in which raised digits next to a number are superscript characters. Others are unchanged."""
    with ZipFile(io.BytesIO(content)) as archive:
        changed = {
            name: _raised(xml)
            for name in archive.namelist()
            if name.lower().endswith(".xml")
            and ("sharedstrings" in name.lower() or "worksheets" in name.lower())
            if b"superscript" in (xml := archive.read(name))
        }
        if not changed:
            return content
        with ZipFile(stream := io.BytesIO(), "w") as copy:
            for name in dict.fromkeys(archive.namelist()):
                copy.writestr(name, changed.get(name) or archive.read(name))
    return stream.getvalue()


def _raised(xml: bytes) -> bytes:
    from lxml import etree  # few files need it, and every file would wait for it

    root = etree.fromstring(xml.lstrip(), etree.XMLParser(resolve_entities=False, no_network=True))
    for cell in root.iter("{*}si", "{*}is"):
        runs = cell.findall("{*}r")
        texts = [run.findtext("{*}t") or "" for run in runs]
        for at, run in enumerate(runs):
            neighbour = "".join(texts[:at]).rstrip()[-1:] or "".join(texts[at + 1 :]).lstrip()[:1]
            if neighbour.isdigit() and run.find("{*}rPr/{*}vertAlign[@val='superscript']") is not None:
                for text in run.findall("{*}t"):
                    text.text = texts[at].translate(_RAISED)
    return bytes(etree.tostring(root, encoding="utf-8"))
