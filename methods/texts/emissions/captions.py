"""What the text above a table says: whose emissions these are, and whether they are all of them."""

import re
from collections.abc import Sequence
from enum import IntEnum

from methods.core.inventory_file import SiteKey
from methods.texts.emissions.names import names_substance

_SIGN = r"[\s:|]*(?:№|N[oº°]?\.?|номер)?[\s:|]*"
_NUMBER = r"(\d{1,4})(?!\d|[.,]\d|\s*(?:шт|ед\b|м\b|км\b))"
_SOURCE = re.compile(
    r"(?<!режим )(?<!режима )(?<!количество )\b(?:источник[ау]?"
    r"(?:\s+(?:загрязнени[яй]|выбросов|выброса|атмосферы|атмосферного|воздуха|загрязняющих|веществ|\(ИЗАВ?\)))*"
    rf"|ИЗАВ?|ист\.){_SIGN}{_NUMBER}",
    re.IGNORECASE,
)
_SITE = re.compile(rf"\bучаст(?:ок|ка|ку)(?=\s*(?:№|N|\d{{4}})){_SIGN}{_NUMBER}", re.IGNORECASE)
# Without the word «источник», only a number of the usual series counts: 0001 and on, or 6001 and on.
_OUTLET = re.compile(
    r"(?:\d[\d.]*\s+)?(?P<name>(?:[а-яё-]+(?:ая|яя|ый|ий|ой|ое)\s+){0,2}"
    r"(?:\w*труба|дымоход|вытяжка|вент[а-я]+|дефлектор|свеча|клапан|фонарь|котельная|\w*стоянка|парковка|гараж"
    r"|проезд|участок|пост|склад|резервуар)\b[^|]{0,80}?)[\s,]*"
    r"(?:\((?:№\s*)?(?P<bracketed>[06]\d{3})\)|№\s*(?P<signed>[06]\d{3}))[.:]?",
    re.IGNORECASE,
)
_RELEASE = re.compile(rf"источник\s+выделения{_SIGN}(\d+)(?:[ -]\d+)?(.*)", re.IGNORECASE)
_PLACES = re.compile(rf"\b(площадка|цех|вариант){_SIGN}(\d{{1,3}})\b", re.IGNORECASE)
# A heading names its source near its start. Further on, a sentence only mentions one.
_HEADING_START = 90
_MENTION = re.compile(r"\b(?:в|с|к|через|см\.)\s+$", re.IGNORECASE)
_FACILITY = re.compile(
    r"по\s+(?:всему\s+)?(?:предприятию|объекту|(?:пром)?площадке|цеху)|всем\s+источникам|всех\s+источников"
    r"|перечень\s+загрязняющих|выбросы\s+(?:предприятия|объекта)",
    re.IGNORECASE,
)
_PART = re.compile(r"по\s+(?:периоду|группе|операции)|(?:т[её]пл|холодн|переходн)\w+\s+период", re.IGNORECASE)
_TOTAL = re.compile(r"итог|всего|суммарн|результат|выбросы\s+(?:от\s+)?(?:участка|источника)", re.IGNORECASE)
_CAPTION_LINES = 3


class Scope(IntEnum):
    PART = 0
    UNSAID = 1
    TOTAL = 2
    FACILITY = 3


def source_in(line: str) -> tuple[SiteKey, str] | None:
    """The source that the line introduces, and its name if that follows."""
    found = _SOURCE.search(line)
    if found is None and (outlet := _outlet_in(line)):
        return outlet
    found = found or _SITE.search(line)
    if found is None or found.start() > _HEADING_START or _MENTION.search(line[: found.start()]):
        return None
    places = {word.lower(): int(number) for word, number in _PLACES.findall(line)}
    key = (places.get("площадка", 1), places.get("цех", 1), int(found[1]), min(places.get("вариант", 1), 99))
    return key, _name(_PLACES.sub("", line[found.end() :]))


def _outlet_in(line: str) -> tuple[SiteKey, str] | None:
    """«Дымовая труба № 2 (0022)». A substance's code may stand in brackets too."""
    found = _OUTLET.fullmatch(line)
    if found is None or _RELEASE.search(line) or _PLACES.search(line):
        return None
    number = found["bracketed"] or found["signed"]
    if names_substance(line, number) or (found["signed"] and _SITE.search(line)):
        return None
    return (1, 1, int(number), 1), _name(found["name"])


def release_in(line: str) -> tuple[int, str] | None:
    """An «источник выделения», of which a source may have several."""
    found = _RELEASE.search(line)
    return (int(found[1][:9]), _name(found[2])) if found else None


def _name(rest: str) -> str:
    name = re.split(r"режим ИЗАВ|\bтип\s*[-–:]|источник\s+выделения", rest, flags=re.IGNORECASE)[0]
    name = name.strip(" ,.;:|–—-")
    name = name[1:-1] if re.fullmatch(r"«[^«»]*»|\([^()]*\)", name) else name
    # In lower case it is the rest of a sentence, unless a dash, a colon or quotes set it apart.
    is_name = name[:1].isupper() or (name[:1].isalpha() and re.match(r"\s*[-–—:«]", rest))
    return name[:1].upper() + name[1:200] if is_name else ""


def caption_of(above: Sequence[str]) -> tuple[str, Scope]:
    """The nearest line that says what the table covers."""
    for line in reversed(above[-_CAPTION_LINES:]):
        if _FACILITY.search(line) and not source_in(line):
            return line, Scope.FACILITY
        for pattern, scope in ((_PART, Scope.PART), (_TOTAL, Scope.TOTAL)):
            if pattern.search(line):
                return line, scope
        if source_in(line):
            break
    return above[-1] if above else "", Scope.UNSAID


def is_of_whole_source(caption: str) -> bool:
    return bool(re.search(r"(?:источник\w*+|участк\w++|\bИЗАВ?\b)(?!\s+выдел)", caption, re.IGNORECASE))
