from typing import Annotated

from pydantic import Field

from methods.core.fields import About, Amount, Id, Model, Percent
from methods.core.reference import substance_options

MAX_CLAIMS = 2_000
WHOLE_FACILITY = "total"


class Claim(Model):
    id: Annotated[Id | None, About("Идентификатор", hidden=True)] = None
    source: Annotated[
        Id, About("Источник", hint=f"id участка без связи или «{WHOLE_FACILITY}» для всего объекта")
    ]
    substance: Annotated[str, About("Вещество", choices=substance_options)]
    max_g_s: Annotated[Amount | None, About("Заявлено", "г/с")] = None
    gross_t: Annotated[Amount | None, About("Заявлено", "т/год")] = None


class ClaimsInput(Model):
    tolerance_percent: Annotated[Percent, About("Допустимое расхождение", "%")] = 1.0
    claims: Annotated[list[Claim], Field(max_length=MAX_CLAIMS), About("Заявленные выбросы")] = []
