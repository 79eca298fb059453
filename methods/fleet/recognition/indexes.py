"""What a road vehicle's index says: the CIS system (ОН 025270-66), the Chinese one (GB 9417), and makers' own."""

import re
from typing import NamedTuple

from methods.fleet.recognition.estimates import Estimate, about
from methods.fleet.recognition.makes import Make, mentions
from methods.fleet.spelling import name_parts


class Reading(NamedTuple):
    """`kind` may be `trailer`."""

    kind: str
    body: str | None = None
    size: Estimate | None = None
    made: str | None = None


# The first digit is the class: by engine volume, length or gross mass. These are the usual sizes in each.
_CIS_SIZES: dict[str, dict[str, tuple[float, ...]]] = {
    "car": {"1": (1.0,), "2": (1.6,), "3": (2.5,), "4": (4.5,)},
    "bus": {"2": (4.8,), "3": (7, 5.5), "4": (8.5,), "5": (11.5,), "6": (18,)},
    "truck": {"1": (0.4,), "2": (0.8,), "3": (1.5, 4), "4": (6, 4.5, 10), "5": (10, 7), "6": (20, 14), "7": (35,)},
}  # fmt: skip
_CIS_BODIES = {"4": "tractor", "5": "dump", "6": "special", "7": "van", "9": "special"}
_CHINESE = re.compile(
    r"(?<![a-z])(zz|sx|ca|df[lha]|eq|bj|hfc|cq|nd|hn|xga|nxg|xzj|zlj|sym|syj|hqc|cgc|lz|ql|jx|nj|zk|xmq|klq|xml"
    r"|lck|hff|ytk|slk|jnp|lat|lgs)[ -]?([1-79])(\d\d)\d"
)
_CHINESE_BODIES = {"3": "dump", "4": "tractor", "5": "special"}
# Heavier Chinese trucks are indexed by the mass that China's roads allow, and carry about that much elsewhere.
_CHINESE_ROAD_LIMIT_T = 25
# The gross mass in tonnes, and how many of its digits' units make a tonne.
_GROSS_MASS_CODES = {
    "MAN": (r"\b(\d\d?)[. ]\d{3}\b", 1),
    "Mercedes-Benz": (r"(?:actros|arocs|axor|atego|актрос|арокс|аксор|атего)\D*(\d\d?)\d\d(?!\d)", 1),
    "Iveco": (r"\b(\d\d)[cs]\d\d\b|(?<!\d)(\d{2,3})e\d\d\b", 10),
}
_KAMAZ_EURO = {
    5: r"48|50|53|49|a5|g5|s5",
    4: r"46|42|43|23|19|a4|l4|r4|s4",
    3: r"62|63|60|24|25|d3|n3",
}
_MAZ_EURO = {"a": 3, "b": 4, "c": 5}


def read_index(text: str, make: Make | None) -> Reading | None:
    return _chinese(text) or (make and (_cis(text, make) if make.made == "cis" else _european(text, make)))


def payload_by_gross_mass(tonnes: float, why: str) -> Estimate:
    """A truck carries from two fifths of its gross mass, if it is light, to two thirds."""
    return about(tonnes * (0.42 if tonnes <= 5 else 0.56 if tonnes <= 12 else 0.62), 0.12, why)


def _cis(text: str, make: Make) -> Reading | None:
    if make.kinds[0] in ("machine", "forklift"):
        return None
    parts = name_parts(text)
    after = (part for mention in mentions(parts) if mention.make == make for part in parts[mention.end :][:1])
    number = next((part for part in after if re.fullmatch(r"[1-9]{2}\d{2,5}", part)), None)
    if number is None:
        return None
    if number[0] in "89":
        return Reading("trailer")
    kind = {"1": "car", "2": "bus"}.get(number[1], "truck")
    # Builders of special bodies take indexes from 7 whatever the mass.
    sizes = _CIS_SIZES[kind].get(number[0]) if number[0] != "7" or number[1] in "56" else None
    size = Estimate(sizes, f"по первой цифре индекса {number}") if sizes else None
    return Reading(kind, _CIS_BODIES.get(number[1]), size)


def _chinese(text: str) -> Reading | None:
    found = _CHINESE.search(text)
    if found is None:
        return None
    digit, number, index = found[2], int(found[3]), found[0].upper()
    if digit == "9":
        return Reading("trailer")
    if digit == "7":
        return Reading("car", None, Estimate([number / 10], f"по индексу {index}"), "abroad")
    if digit == "6":
        metres = number if number < 30 else number / 10
        return Reading(
            "bus", None, Estimate([metres + 0.4 * (metres in (10, 11))], f"по индексу {index}"), "abroad"
        )
    why = f"по индексу {index}: полная масса {number} т"
    is_heavy = number >= _CHINESE_ROAD_LIMIT_T
    size = Estimate([round(number * 0.8)], why) if is_heavy else payload_by_gross_mass(number or 1, why)
    return Reading("truck", _CHINESE_BODIES.get(digit), size, "abroad")


def _european(text: str, make: Make) -> Reading | None:
    pattern, per_tonne = _GROSS_MASS_CODES.get(make.name, (None, 1))
    found = re.search(pattern, text) if pattern else None
    tonnes = int(found[found.lastindex or 0]) / per_tonne if found else 0
    if not 2 <= tonnes <= 50:
        return None
    return Reading("truck", None, payload_by_gross_mass(tonnes, f"по индексу: полная масса {tonnes:g} т"))


def euro_by_suffix(text: str, make: Make | None) -> int | None:
    """КамАЗ ends an index with its engine's code, and МАЗ has it as the fifth sign."""
    spelt = " ".join(name_parts(text))
    if make and make.name in ("КамАЗ", "НефАЗ"):
        tail = re.search(r"\b\d{4,5}(?: \d{3,7})? (\d\d|[a-z] \d)\b(?! \d\d\b)", spelt)
        code = tail[1].replace(" ", "") if tail else ""
        return next((euro for euro, codes in _KAMAZ_EURO.items() if re.fullmatch(codes, code)), None)
    letter = re.search(r"\b\d{4} ([abc]) \d", spelt) if make and make.name == "МАЗ" else None
    return _MAZ_EURO[letter[1]] if letter else None
