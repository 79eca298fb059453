"""What the words in a fleet list's cells mean. A reader raises InputError where it cannot tell."""

import re
from collections.abc import Mapping
from typing import Any

from methods.core.findings import InputError, shorten
from methods.fleet.recognition.types import chassis_in
from methods.fleet.spelling import plain

# In each table, the first pattern that fits gives the meaning.
_PLACES = {
    "assembled": r"иномарк.*(снг|рф|росси)|(снг|рф|росси).*иномарк",
    "abroad": r"импорт|иностр|зарубеж|за рубеж|иномарк|\b(не|кроме|вне) снг|япон|герман|фрг|гдр|кита|кнр"
    r"|коре|сша|болгар|словак|швец|франц|итал|чех|польш|венгр|турц|нидерл|голланд|британ|англи"
    r"|испан|финл|австри|бельг|инди[яий]|швейцар|европ|иран|румын|канад|бразил|таиланд|тайван"
    r"|мексик|japan|german|china|korea|usa|sweden|foreign",
    "cis": r"снг|\bр[фб]\b|\bр\.[фб]\b|росси|отеч|ссср|белар|белорус|украин"
    r"|казах|узбек|азерб|армен|киргиз|кыргыз"
    r"|молд|таджик|russia|belarus|\bcis\b",
}
_ENGINES = {"carburettor": "карб|carbur", "injection": "инж|впрыск|inject"}
_FUELS = {
    "diesel": r"диз|\bд[./ ]?т\b|\bдт[злea]|соляр|diesel|^д$",
    "cng": r"метан|кпг|cng|сжат|природн|\bспг\b",
    "lpg": r"пропан|бутан|\bсуг\b|\bснг\b|\bгсн\b|lpg|сжиж",
    "petrol": r"бенз|этилир|\b(аи|а|a|ai)[ -]?(72|76|80|9\d|100)|^(76|80|9[2358])$|petrol|gasoline|^б$",
}
_ORDINALS = ("нулев", "перв", "втор", "трет", "четверт", "пят", "шест")
_ROMAN = ("0", "i", "ii", "iii", "iv", "v", "vi")


def _first(patterns: Mapping[str, str], text: str) -> str | None:
    return next((key for key, pattern in patterns.items() if re.search(pattern, text)), None)


def _unclear(text: str, expected: str) -> InputError:
    return InputError(f"не удалось понять «{shorten(text)}»; {expected}")


def read_chassis(text: str) -> dict[str, Any]:
    chassis = chassis_in(text)
    if chassis is None:
        raise _unclear(text, "нужно «колёсная» или «гусеничная»")
    return {"chassis": chassis}


def read_made(text: str) -> dict[str, Any]:
    words = plain(text)
    made = _first(_PLACES, words)
    if made is None:
        raise _unclear(text, "нужна страна, «СНГ» или «импортный»")
    is_assembled = made == "abroad" and re.search(rf"сборк\w* (в )?({_PLACES['cis']})", words)
    return {"made": "assembled" if is_assembled else made}


def read_euro(text: str) -> dict[str, Any]:
    if re.search(r"\beev\b", plain(text)):  # a standard between Euro-5 and Euro-6
        return {"euro": 5}
    stage = re.sub(r"(?<=[56i])[a-e](?:[ -](?:temp|isc|fcm|evap))*\b", "", plain(text))
    words = re.sub(r"евро|euro|эко\w*|класс|\b[eеkк](?=-?\d)|[.,]0+$|(?<=\d)-?[а-я]{1,2}\b", " ", stage)
    if re.search(r"не (установ|указ|опред)|отсутств|^\W*без\W*$", words):
        return {}
    parts = re.findall(r"\w+", words)
    found = {
        number
        for part in parts
        for number, (ordinal, roman) in enumerate(zip(_ORDINALS, _ROMAN, strict=True))
        if part in (str(number), roman) or part.startswith(ordinal)
    }
    if len(found) != 1 or len(parts) > 2 or re.search(r"\b(до|ниже|не)\b", words):
        raise _unclear(text, "нужен класс от Евро-0 до Евро-6")
    return {"euro": found.pop()}


def read_fuel(text: str) -> dict[str, Any]:
    """A gas-diesel is a diesel, a hybrid is its combustion engine, and petrol with gas is that gas."""
    words = plain(text)
    fuels = [fuel for fuel, pattern in _FUELS.items() if re.search(pattern, words)]
    if {"diesel", "petrol"} <= set(fuels) or ({"cng", "lpg"} <= set(fuels) and "природн" not in words):
        raise _unclear(text, "оставьте одно топливо")
    if re.search(r"\bгаз(?!олин)|гбо", words) and fuels in ([], ["petrol"]):
        raise _unclear(text, "укажите, какой газ: метан или пропан")
    if not fuels:
        if re.search(r"электр|electric|^эл\b|^э/э$", words):
            return {"engine": "electric"}
        raise _unclear(text, "нужно: бензин, ДТ, метан, пропан или электро")
    return {"fuel": _petrol(text) if fuels[0] == "petrol" else fuels[0]}


def _petrol(text: str) -> str:
    words = plain(text)
    if not re.search(r"(?<!не )(?<!не-)\bэтил", words):
        return "petrol"
    grade = _first({"petrol_a76": "72|76|80", "petrol_ai93": r"9\d"}, words)
    if grade is None:
        raise _unclear(text, "у этилированного бензина укажите марку: А-76 или АИ-93")
    return grade


def read_engine(text: str) -> dict[str, Any]:
    """The column often holds the engine's model instead, which says nothing unless it is the D2156."""
    words = plain(text)
    if re.search(r"[dд][ -]?2156", words):
        return {"engine": "diesel", "ikarus_d2156": True}
    engine = _first({"diesel": "диз|diesel", **_ENGINES}, words)
    found = {"engine": engine} if engine else {}
    if not engine and re.search(r"бенз|метан|пропан|\bгаз(ов\w+)?$|^электро?$|^электрич|^электродв", words):
        return read_fuel(text)
    return found
