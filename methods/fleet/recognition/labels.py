"""Parts a model's name from what is written beside it about one vehicle: plate, VIN, stock number, count."""

import re
from functools import lru_cache
from typing import NamedTuple

from methods.fleet.spelling import name_parts, plain

_LETTER = "[авекмнорстухabekmhopctyx]"
_REGION = r"[ /|]?\d{2,3}(?: ?(?:rus|рус))?"
_MARK = r"(?:г/н|г\.н\.|грз|(?:гос|рег)[а-я]*\.? ?(?:рег\.? ?)?(?:номер|знак|№|n)?)[ .:№]*"
_PLATE = re.compile(
    rf"(?<!\w)(?:{_MARK})?(?P<plain>{_LETTER} ?\d{{3}} ?{_LETTER}{{2}}{_REGION}"
    rf"|\d{{4}} ?{_LETTER}{{2}}{_REGION}|\d{{4}} ?[a-z]{{2}}-[1-8])(?![\w-])"
    # These look like models (КС 3577 33, К700АТ), so they need a mark or a name before them.
    rf"|(?<!\w){_MARK}(?P<marked>(?:\d\d )?{_LETTER}{{0,2}} ?\d{{3,4}} ?{_LETTER}{{0,2}}(?:{_REGION})?)(?!\w)"
    r"|(?<=\d )(?P<short>[авекмнорстух] ?\d{3} ?[авекмнорстух]{2})(?![\w-])",
    re.IGNORECASE,
)
_VIN = re.compile(
    r"(?<!\w)(?:(?:vin|вин)[ :№-]*)?((?=\d*[a-zа-я])[0-9a-zавекмнорстух]{13}\d{4})(?!\w)", re.IGNORECASE
)
_STOCK_NUMBER = re.compile(
    r"(?:(?<!\w)(?:(?:инв|зав|гар)(?:ентарный|одской|ажный)?\.? ?(?:№|номер|n)?|s/?n)|№)[ :]*\d[\w/-]*"
    rf"|(?<!\w)(?:{_MARK})?б/н(?!\w)",
    re.IGNORECASE,
)
_COUNT = re.compile(r"(?<![\w.,])(\d{1,3}) ?(?:шт(?:ук[аи]?)?|ед(?:иниц[аы]?)?)(?!\w)\.?", re.IGNORECASE)
_RETIRED = re.compile(
    r"(?<!не )\b(?:списан\w*|продан\w*|утилизирован\w*|выбыл\w*|снят\w* с уч[её]та|не эксплуатируется"
    r"|(?:на )?консервац\w+|законсервирован\w*)",
    re.IGNORECASE,
)
_LEFT_OVER = re.compile(r"\([\s,;:/–—-]*\)|\[\s*\]")


class Label(NamedTuple):
    name: str
    plate: str
    vin: str
    quantity: int | None


@lru_cache(maxsize=4_096)
def read_label(text: str) -> Label:
    """A name that is nothing but a plate stays as it is."""
    text = text.replace("_", " ")
    plate, vin, count = _PLATE.search(text), _VIN.search(text), _COUNT.search(text)
    name = text
    for pattern in (_VIN, _PLATE, _STOCK_NUMBER, _COUNT, _RETIRED):
        name = pattern.sub(" ", name)
    if name != text:
        name = " ".join(_LEFT_OVER.sub(" ", name).split()).replace(" ,", ",").strip(" ,;:/–—-")
        name = name[1:-1] if re.fullmatch(r"\([^()]+\)", name) else name
    return Label(
        name or text,
        number_key(plate[plate.lastgroup or 0]) if plate else "",
        number_key(vin[1]) if vin else "",
        int(count[1]) if count else None,
    )


def number_key(text: str) -> str:
    """A plate or a VIN in one spelling; empty for «б/н», «000» and whatever else names no one vehicle."""
    key = re.sub("rus$|pyc$", "", "".join(name_parts(text)))
    return key if re.search(r"\d{3}", key) and re.search(r"\D", key) and len(key) >= 6 else ""


def retirement_in(text: str) -> str | None:
    """The words that say that a vehicle is out of service."""
    found = _RETIRED.search(plain(text))
    return found[0] if found else None
