"""The parts of the inventory file that documents print and that change no result."""

from typing import Annotated

from pydantic import Field

from methods.core.fields import About, Amount, LongText, Model, Percent, Signed, Text
from methods.core.numbers import GROSS_DECIMALS, MAX_DECIMALS

SourceNumber = Annotated[int, Field(ge=0, le=9999)]


class Facility(Model):
    name: Annotated[Text, About("Наименование объекта")] = ""
    address: Annotated[Text, About("Адрес объекта")] = ""


class Author(Model):
    organisation: Annotated[Text, About("Организация")] = ""
    name: Annotated[Text, About("ФИО")] = ""
    position: Annotated[Text, About("Должность")] = ""
    contacts: Annotated[Text, About("Телефон, электронная почта")] = ""


class Precision(Model):
    max_g_s: Annotated[int, Field(ge=1, le=12), About("Знаков после запятой в г/с")] = MAX_DECIMALS
    gross_t: Annotated[int, Field(ge=1, le=12), About("Знаков после запятой в т/год")] = GROSS_DECIMALS


class Outlet(Model):
    height_m: Annotated[Amount | None, About("Высота", "м")] = None
    diameter_m: Annotated[Amount | None, About("Диаметр устья", "м")] = None
    flow_m3_s: Annotated[Amount | None, About("Расход ГВС", "м³/с")] = None
    temperature_c: Annotated[
        Annotated[float, Field(ge=-70, le=2000)] | None, About("Температура ГВС", "°C")
    ] = None
    x1: Annotated[Signed | None, About("X1", "м")] = None
    y1: Annotated[Signed | None, About("Y1", "м")] = None
    x2: Annotated[Signed | None, About("X2", "м")] = None
    y2: Annotated[Signed | None, About("Y2", "м")] = None
    width_m: Annotated[Amount | None, About("Ширина площадного источника", "м")] = None


class SharedOutlet(Outlet):
    number: Annotated[SourceNumber, About("Номер источника")]
    share_percent: Annotated[Percent, About("Доля выброса", "%")]


class SitePaperwork(Model):
    stationary: Annotated[bool | None, About("Стационарный источник", hint="Учитывается в форме 2-ТП")] = None
    organised: Annotated[bool | None, About("Организованный", hint="Выброс через трубу или вентиляцию")] = (
        None
    )
    burns_fuel: Annotated[bool, About("Сжигает топливо для получения тепла или энергии")] = False
    outlet: Annotated[Outlet | None, About("Параметры источника")] = None
    outlets: Annotated[
        Annotated[list[SharedOutlet], Field(max_length=100)] | None, About("Несколько источников выброса")
    ] = None


class InventoryPaperwork(Model):
    facility: Annotated[Facility | None, About("Объект ОНВ")] = None
    author: Annotated[Author | None, About("Исполнитель")] = None
    precision: Annotated[Precision, About("Точность")] = Precision()
    assumptions: Annotated[LongText, About("Принятые допущения", hint="Печатаются в отчёте")] = ""
