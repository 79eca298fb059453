"""Tells trailers, attachments and equipment, which fleet lists hold too, from vehicles."""

import re
from functools import lru_cache

from methods.fleet.recognition.makes import mentions
from methods.fleet.recognition.types import first_vehicle_word
from methods.fleet.spelling import name_parts, plain

_NOUNS = {
    "equipment": r"электростанц|генератор|\b(дэс|дгу|ддэс)\b|электроагрегат|компрессор|\bмачт[аы]\b"
    r"|осветительн|(?<!гидро)молоты?\b|вибропогруж|виброплит|трамбовк|мотопомп|(?<!авто)бетононасос"
    r"|растворонасос|сварочн\w+ (агрегат|аппарат)|(агрегат|аппарат) сварочн"
    r"|\bнасос\b|снегоуборщик|бензопил|мотоблок|газонокосил|швонарез|маслостанц",
    "trailer": r"\b(полу|авто)?прицепы?\b|п/прицеп|\bп/п\b|\bтралы?\b|трейлер|\b\d?-?птс-?\d|вагон\W*(дом|бытов)"
    r"|бытовк|\bроспуск|\bтележк",
    "attachment": r"гидромолот|гидробур|\b(отвал|ковш|вилы|щетка|плуг|борона|грабли|захват|рыхлитель|бункер"
    r"|кабина|кузов|двигатель|двс|кпп|рама|(авто)?шин[аы]|контейнер|терминал|оборудование|комплект)\b"
    r"|тахограф|навигатор|глонасс|аккумулятор|кондиционер|подогреватель|видеорегистратор|(авто)?сигнализация"
    r"|косилка|сеялка|культиватор|жатка|подборщик|дискатор|кормораздатчик|\b(кун|головка|хоу|гараж|здани[ея])\b",
}
_FITTED = re.compile(r"(\b(с|со|без|и)|\+) ?(\w+(ым|им|ой|ого) )*$")
_TOWED = re.compile(r"\b((полу)?прицепн|навесн)(ой|ая|ое|ые)\b")
_FOR_A_VEHICLE = re.compile(r"\b(?:к|для|от|под) (?:а/м |автомобил\w+ |трактор\w+ |экскаватор\w+ )?(.+)")


@lru_cache(maxsize=4_096)
def non_vehicle_in(text: str) -> str | None:
    """`trailer`, `attachment` or `equipment`, if the text names that before any vehicle."""
    words = plain(text)
    vehicle = first_vehicle_word(words)
    places = {
        found.start(): what
        for what, pattern in _NOUNS.items()
        if (found := re.search(pattern, words)) and not _FITTED.search(words[: found.start()])
    }
    if "самоходн" in words:
        places = {at: what for at, what in places.items() if what != "attachment"}
    towed = _TOWED.search(words)
    if towed and not _FITTED.search(words[: towed.start()]) and not places:
        return "attachment" if towed[1] == "навесн" else "trailer"
    if places and (vehicle is None or min(places) < vehicle or _is_adjective(words, vehicle, min(places))):
        what = places[min(places)]
        # A compressor on wheels has an engine all the same.
        return "equipment" if what == "trailer" and "equipment" in places.values() else what
    return "attachment" if names_a_host(words) and (vehicle is None or vehicle > _host_at(words)) else None


def _is_adjective(words: str, vehicle: int, noun: int) -> bool:
    """«Самосвальный прицеп», «цистерна-полуприцеп»: the vehicle's word only describes the noun."""
    return bool(re.fullmatch(r"(\w+(ый|ая|ой|ые|ий) )+|\w+-", words[vehicle:noun]))


def names_a_host(words: str) -> bool:
    """«… к КАМАЗ-5320»: the make is that of the vehicle which the thing belongs to."""
    found = _FOR_A_VEHICLE.search(words)
    has_noun = found and re.search("[а-я]{4}", words[: found.start()])
    return bool(found and has_noun and _begins_with_a_make(found[1]))


def may_be_fitted(text: str) -> bool:
    """«ПКУ-0,8 на МТЗ-82»: something unknown on a vehicle, which may or may not be listed apart."""
    words = plain(text)
    before, _, after = words.partition(" на ")
    return (
        _begins_with_a_make(after) and first_vehicle_word(before) is None and not mentions(name_parts(before))
    )


def _begins_with_a_make(text: str) -> bool:
    return any(mention.start == 0 for mention in mentions(name_parts(text)))


def _host_at(words: str) -> int:
    found = _FOR_A_VEHICLE.search(words)
    return found.start() if found else 0


def is_named_first(text: str) -> bool:
    """Whether no make stands before the thing, as one does in «КамАЗ-5320, прицеп»."""
    words = plain(text)
    starts = [found.start() for pattern in _NOUNS.values() if (found := re.search(pattern, words))]
    before = mentions(name_parts(words[: min(starts, default=0)]))
    return not any(mention.make.kinds[0] != "trailer" for mention in before)
