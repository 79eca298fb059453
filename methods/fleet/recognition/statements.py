"""What a name says outright: «18 мест», «г/п 25 т», «Евро-4», «метан», «6х4»."""

import re
from functools import lru_cache
from typing import Any, NamedTuple

from methods.core.findings import InputError
from methods.fleet.reading.quantities import KW_PER_HP
from methods.fleet.reading.words import read_euro
from methods.fleet.spelling import plain

_NUMBER = r"(?<![\w.,-])(\d{1,4}(?:[.,]\d{1,2})?)"
_AMOUNTS = {
    "seats": r"(?<![\w.,])(\d{1,3})(?: ?\+ ?\d)?[ -]?(?:(?:пос|пасс?)\w*\.? ?)?(?:мест\w*|пасс\w*|чел\b)",
    "tonnes": rf"(?:г/п ?)?{_NUMBER}(?: ?(?:тн|тонн\w*)| т|(?<=\d\d)(?<!\d{3})т)(?![\w-])\.?",
    "kw": rf"{_NUMBER} ?(?:квт|kw)\b",
    "hp": rf"{_NUMBER} ?(?:л\.? ?с\b\.?|hp\b)",
    "cubic_m": rf"{_NUMBER} ?(?:м3|m3|куб\w*\.?(?: ?м\b)?)",
    "metres": rf"{_NUMBER} (?:м|метр\w*)(?![\w-])",
    "wheels": r"(?<![\w.,])(4|6|8|10)[xх×*](?:2|4|6|8)(?!\w)",
    "year": r"(?<![\w.,-])(19[5-9]\d|20[0-4]\d) ?(?:г\.? ?в\b\.?|г\b\.?|год\w*)",
}
_LITRES = re.compile(r"(?<=[ (,])(\d[.,]\d)(?:[ltiлт]| л)?(?![\w.,-])")
_EURO = re.compile(r"\b(?:евро|euro)[ -]?(?:\d|[iv]{1,3}\b)(?:[a-e]\b(?:-temp)?)?|\beev\b")
_DRIVES = {
    "cng": r"\b(метан|кпг|cng|lng|спг)\b",
    "lpg": r"\b(пропан|суг|lpg)\b",
    "diesel": r"\b((газо)?дизель(ный)?|diesel|tdi|crdi|dci|hdi|cdi|tdci)\b",
    "petrol": r"\bбензин(овый)?\b",
}
_ELECTRIC = re.compile(r"электр(ическ|омобил|обус|опогруз|оштабел|окар|о\b)|\bэл\.|electric|(?<![a-z])b?ev\b")


class Statements(NamedTuple):
    """`rest` is the name without the amounts, whose digits would pass for a model's."""

    rest: str
    amounts: dict[str, float]
    fields: dict[str, Any]


@lru_cache(maxsize=4_096)
def statements_in(name: str) -> Statements:
    rest, amounts = plain(name), {}
    fields = _drive(rest) | _euro(rest)
    rest = _EURO.sub(" ", rest)
    for what, pattern in _AMOUNTS.items():
        if found := re.search(pattern, rest):
            amounts[what] = float(found[1].replace(",", "."))
            rest = re.sub(pattern, " ", rest)
    if litres := _LITRES.search(rest):
        amounts["litres"] = float(litres[1].replace(",", "."))
    if "hp" in amounts:
        amounts.setdefault("kw", round(amounts["hp"] * KW_PER_HP, 6))
    if "year" in amounts:
        fields["year"] = int(amounts["year"])
    return Statements(" ".join(rest.split()), amounts, fields)


def _drive(words: str) -> dict[str, Any]:
    fuels = [fuel for fuel, pattern in _DRIVES.items() if re.search(pattern, words)]
    if fuels:
        return {"fuel": "diesel" if "diesel" in fuels else fuels[0]}
    return {"engine": "electric"} if _ELECTRIC.search(re.split(r"\bс ", words)[0]) else {}


def _euro(words: str) -> dict[str, Any]:
    found = _EURO.search(words)
    try:
        return read_euro(found[0]) if found else {}
    except InputError:
        return {}
