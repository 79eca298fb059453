"""The units that a text states, spelled one way."""

import re
import unicodedata
from functools import lru_cache

Unit = tuple[str, frozenset[str]]  # what is measured, and per what

_SPELLINGS = {
    "мкг": "мкг|микрограмм[а-я]*",
    "мг": "мг|mg|миллиграмм[а-я]*",
    "кг": "кг|kg|килограмм[а-я]*",
    "г": "гр?|g|грамм[а-я]*",
    "т": "т|тонн[а-я]*",
    "с": "[сcs]|сек|секунд[а-я]*",
    "мин": "мин|min|минут[а-я]*",
    "ч": "ч|h|час[а-я]{0,2}",
    "сут": "сут|сутки",
    "км": "км|km|километр[а-я]*",
    "ост": "ост|остановк[а-я]",
    "квт": "квт|kw",
    "": "авт|маш",  # every factor is for one vehicle, whether or not a book says so
    **{name: name for name in ("год", "м2", "м3", "м", "лс", "л", "а")},
}
_MASS = "|".join(_SPELLINGS[name] for name in ("мкг", "мг", "кг", "г", "т"))
_KNOWN = rf"(?:{'|'.join(_SPELLINGS.values())})(?!\w)"
_RATE = re.compile(
    rf"(?<![\w/])({_MASS}|мл|л)(?:\.?\s*/[\s(]*(\d*\s?[^\W\d]\w*)|\s+(?:в|на|за)\s+(?:1\s+)?({_KNOWN}))"
    rf"((?:\s*[.·∙⋅*×/(-][\s.·∙⋅*×/(-]*{_KNOWN}| {_KNOWN}(?=\)))*)"
)
_TIME = re.compile(
    rf"[,(]\s*({'|'.join(_SPELLINGS[name] for name in ('с', 'мин', 'ч'))})\.?\s*(?:[|)]|$)", re.M
)
_SCALE = re.compile(r"(?<![\d.,])10 ?(?:\^|⁻|[²³⁴⁵⁶⁹])|[·∙⋅×] ?10(?:00?\b| ?[-−–] ?\d)")


def is_scaled(header: str) -> bool:
    """Whether a header multiplies the values below it, as none of our units does."""
    return _SCALE.search(header) is not None


def _name(word: str) -> str:
    return next((name for name, spelt in _SPELLINGS.items() if re.fullmatch(spelt, word)), word)


def stated_units(text: str) -> set[Unit]:
    """Rates such as «г/мин» wherever they stand, and a time that ends a heading."""
    text = re.sub(r"\bл\. ?с\b\.?", "лс", unicodedata.normalize("NFKC", text).lower())
    rates = {
        (_name(mass), frozenset(filter(None, map(_name, [per or worded, *re.findall(r"\w+", rest)]))))
        for mass, per, worded, rest in _RATE.findall(text)
    }
    return rates | {(_name(time), frozenset()) for time in _TIME.findall(text)}


@lru_cache(maxsize=256)
def unit_of(ours: str) -> Unit | None:
    return next(iter(stated_units(f", {ours}")), None)


def contradict(stated: set[Unit], ours: Unit | None, expected: set[Unit | None]) -> bool:
    """Rates are compared with a rate, and times with a time. `expected` may stand beside ours."""
    alike = {unit for unit in stated if ours and bool(unit[1]) == bool(ours[1])}
    return bool(alike) and (ours not in alike or not alike <= expected)
