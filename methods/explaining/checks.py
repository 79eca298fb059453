"""What a document says of its coefficients: who checked which, and how many nobody has."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from methods.core.tables import UNCHECKED_BASES

CellFacts = Mapping[str, Any]
MARK = "*"
_PLACED = re.compile(r"(.*)(?: · |, (?=с\. ))(.*)", re.DOTALL)  # a place in a file, or a page of a book
_ORIGINS = {
    "witnessed": "по открытому расчёту",
    "sister": "по родственной методике",
    "edited": "изменено администратором",
    "corrected": "поправка исполнителя",
    "document": "по документу",
}


def signature_and_place(words: str) -> tuple[str, str]:
    """Of a check as a dossier holds it. The signature says who checked, when and against what."""
    found = _PLACED.fullmatch(words)
    return (found[1], found[2]) if found else (words, "")


@dataclass(frozen=True)
class Checker:
    signature: str
    cells: int
    places: list[str]  # the tables of a file, or the pages of a book


def checkers(keys: Iterable[str], checks: Mapping[str, str]) -> list[Checker]:
    """Who checked these cells; the one who checked most comes first."""
    places: dict[str, list[str]] = {}
    for key in keys:
        if key in checks:
            signature, place = signature_and_place(checks[key])
            places.setdefault(signature, []).append(place.partition(", ")[0])
    found = (Checker(who, len(at), sorted(set(at) - {""}, key=_book_order)) for who, at in places.items())
    return sorted(found, key=lambda checker: -checker.cells)


def _book_order(place: str) -> tuple[bool, str]:
    """Numbered tables and pages first, and 2.9 before 2.10."""
    return place.startswith("«"), re.sub(r"\d+", lambda digits: digits[0].zfill(9), place)


def is_unchecked(cell: CellFacts, checks: Mapping[str, str]) -> bool:
    return cell["basis"] in UNCHECKED_BASES and cell["key"] not in checks


def origin_of(cell: CellFacts, checks: Mapping[str, str]) -> str:
    """Where a value comes from, in a few words. A check outweighs every origin but a correction."""
    is_told = cell["key"] not in checks or cell["basis"] == "corrected"
    return _ORIGINS.get(cell["basis"], "") if is_told else ""


def unchecked_notice(cells: Iterable[CellFacts], checks: Mapping[str, str], marked_in: str) -> str:
    """Empty if every cell is checked. `marked_in` says where the cells are listed, if they are."""
    bases = [cell["basis"] for cell in cells if is_unchecked(cell, checks)]
    if not bases:
        return ""
    text = f"Не сверено с печатным текстом методик: {len(bases)}."
    if recalled := bases.count("recalled"):
        text += f" Из них воспроизведено по памяти языковой модели (ИИ) и может содержать ошибки: {recalled}."
    text += f" Несверенные значения отмечены знаком {MARK} {marked_in}." if marked_in else ""
    return f"{text} Перед подписанием отчёта их нужно сверить."


def corrections_notice(cells: Iterable[CellFacts]) -> str:
    count = sum(cell["basis"] == "corrected" for cell in cells)
    return f"Исправлено исполнителем и отличается от таблиц программы: {count}." if count else ""
