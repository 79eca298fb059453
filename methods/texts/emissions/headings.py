"""The words of a header of results, and what its rows are made of."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from methods.crosscheck.figures import read_printed
from methods.texts.text import Line

UNIT_HEADINGS = {
    "max_g_s": re.compile(r"(?<![а-яё])гр?(?:амм)?\.?\s*(?:/|в\s)\s*[сc](?:ек\w*)?(?![а-яё])", re.IGNORECASE),
    "gross_t": re.compile(
        r"(?<![а-яё])т(?:онн\w*|н)?\.?\s*(?:/|в\s|за\s)\s*(?:г(?:од)?(?![а-яё])|пер)", re.IGNORECASE
    ),
}
CODE_HEADING = re.compile(r"\bкод\b(?!\s+(?:ист|иза|цех))", re.IGNORECASE)
SUBSTANCE_HEADING = re.compile(r"веществ|в-ва|\bЗВ\b|примес|ингредиент", re.IGNORECASE)
SOURCE_HEADING = re.compile(r"(?:источник\w*+|\bист\.|\bИЗАВ?\b)(?!\s+выдел)", re.IGNORECASE)
_CLEANED = re.compile(r"с\s+(?:уч[её]том\s+)?(?:газо)?очистк|после\s+(?:газо)?очистк", re.IGNORECASE)
_CODE = re.compile(r"[\[(]?(\d{3,4})[\])]?[*⁰¹²³⁴-⁹]*(?:\s+(\D.*))?|(\D.*?)\s*[\[(](?:код\s*)?(\d{4})[\])]")
# «10²» may be a hundred, so it is not taken for a ten with a footnote.
_FOOTNOTE = re.compile(r"(?<=\d)(?<!^10)\s?(?:[⁰¹²³⁴-⁹]+(?:,\s?[⁰¹²³⁴-⁹]+)*|\*+)[)⁾]?$")
HEADER_LINES = 24
NOTHING = re.compile(r"[-–—−]*")


@dataclass
class RawRow:
    """`figures` is None where the numbers could not be told apart."""

    code: str
    title: str
    figures: dict[str, str] | None
    source: str = ""


def code_in(cell: str) -> tuple[str, str]:
    """The code, with the zero that a spreadsheet drops, and the name if the cell has both."""
    found = _CODE.fullmatch(cell)
    return ((found[1] or found[4]).zfill(4), found[2] or found[3] or "") if found else ("", "")


def is_gridded(line: Line) -> bool:
    return len(line.cells) > 1 and not line.spans


def unmarked(figure: str) -> str:
    """Without the mark of a footnote."""
    return figure if read_printed(figure) is not None else _FOOTNOTE.sub("", figure)


def is_number(word: str) -> bool:
    return read_printed(unmarked(word)) is not None


def is_figure(word: str) -> bool:
    """A whole number other than 0 is more likely a class of hazard, a page or a part of a name."""
    return is_number(word) and (word == "0" or not word.isdecimal())


def has_heading(line: Line) -> bool:
    return bool(CODE_HEADING.search(line.text) or UNIT_HEADINGS["max_g_s"].search(line.text))


def one_of_each(found: dict[str, list[int]], headings: Sequence[str]) -> tuple[dict[str, int], list[str]]:
    """Of several columns in one unit, that after cleaning, or else the last."""
    chosen, doubts = {}, []
    for name, columns in found.items():
        cleaned = [at for at in columns if _CLEANED.search(headings[at])]
        if columns:
            chosen[name] = (cleaned or columns)[-1]
        if len(cleaned or columns) > 1:
            doubts.append(f"Столбцов с такой единицей несколько, взят последний: «{headings[chosen[name]]}»")
    return chosen, doubts
