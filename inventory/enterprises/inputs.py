"""The requisites of an enterprise and of a facility, as the user types them."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Annotated, Any

from pydantic import AfterValidator
from stdnum.ru import inn, ogrn

from methods.core.fields import About, Model, Text
from methods.core.findings import Finding
from methods.core.inventory_file import Name
from methods.core.validation import parse


def _code(is_valid: Callable[[str], object], message: str) -> AfterValidator:
    def check(text: str) -> str:
        compact = "".join(text.split())
        if compact and not is_valid(compact):
            raise ValueError(message)
        return compact

    return AfterValidator(check)


def is_inn(number: str) -> bool:
    is_belarusian = re.fullmatch(r"[0-9A-ZА-Я]{2}[0-9]{7}", number)  # an УНП
    return bool(is_belarusian or (number.isascii() and inn.is_valid(number)))


def _is_ogrn(number: str) -> bool:
    if re.fullmatch(r"[0-9]{15}", number):  # python-stdnum rejects some valid ОГРНИП
        return int(number[:14]) % 13 % 10 == int(number[14])
    return number.isascii() and bool(ogrn.is_valid(number))


class EnterpriseInput(Model):
    name: Annotated[Name, About("Наименование")]
    inn: Annotated[
        Text,
        _code(is_inn, "нужно 10 или 12 цифр с верной контрольной цифрой (или УНП из 9 знаков)"),
        About("ИНН"),
    ] = ""
    ogrn: Annotated[
        Text, _code(_is_ogrn, "нужно 13 или 15 цифр с верной контрольной цифрой"), About("ОГРН")
    ] = ""
    okpo: Annotated[
        Text, _code(re.compile(r"[0-9]{8,14}").fullmatch, "нужно от 8 до 14 цифр"), About("ОКПО")
    ] = ""
    okved: Annotated[Text, About("ОКВЭД2")] = ""
    code: Annotated[Text, About("Код предприятия", hint="Ваш внутренний, если нужен")] = ""
    address: Annotated[Text, About("Адрес")] = ""


class FacilityInput(Model):
    name: Annotated[Name, About("Наименование объекта")]
    onv_code: Annotated[Text, About("Код объекта ОНВ", hint="Например, 22-0152-000001-П")] = ""
    oktmo: Annotated[
        Text, _code(re.compile(r"[0-9]{8}([0-9]{3})?").fullmatch, "нужно 8 или 11 цифр"), About("ОКТМО")
    ] = ""
    address: Annotated[Text, About("Адрес объекта")] = ""


def code_faults(requisites: Mapping[str, Any]) -> Iterator[Finding]:
    """Checks those of an enterprise's or a facility's requisites that are given."""
    models: tuple[type[Model], ...] = (EnterpriseInput, FacilityInput)
    for model in models:
        own = {name: value for name, value in requisites.items() if name in model.model_fields}
        yield from parse(model, own | {"name": "—"})[1]
