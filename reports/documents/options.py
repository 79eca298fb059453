"""What the user may choose when asking for a document."""

from typing import Annotated

from pydantic import Field

from methods.core.fields import About, Id, Model
from methods.core.inventory_file import MAX_SITES

Decimals = Annotated[int, Field(ge=1, le=12)]
_AS_IN_FILE = "По умолчанию — как в инвентаризации"


class ExportOptions(Model):
    sites: Annotated[
        Annotated[list[int | Id], Field(max_length=MAX_SITES)] | None,
        About("Участки", hint="Идентификаторы или номера участков; по умолчанию все"),
    ] = None
    formulas: Annotated[bool, About("Формулы и подстановки")] = True
    line_by_line: Annotated[
        bool, About("Расчёт построчно", hint="Каждая подстановка отдельной строкой, а не таблицами")
    ] = False
    groups: Annotated[bool, About("Данные по группам")] = True
    coefficients: Annotated[bool, About("Таблицы коэффициентов")] = True
    hydrocarbons: Annotated[bool, About("Распределение углеводородов")] = True
    max_decimals: Annotated[Decimals | None, About("Знаков после запятой в г/с", hint=_AS_IN_FILE)] = None
    gross_decimals: Annotated[Decimals | None, About("Знаков после запятой в т/год", hint=_AS_IN_FILE)] = None
