from typing import Annotated, Any

from pydantic import Field, model_validator

from methods.core.fields import About, Amount, Id, Model, Percent, Printed
from methods.core.reference import substance_options
from methods.crosscheck.figures import UNITS, Claimed, read_printed, text_of

MAX_CLAIMS = 2_000
WHOLE_FACILITY = "total"
_AS_PRINTED = "Например «0,001000». Без этого текста округление цифры не учитывается"


class Claim(Model):
    id: Annotated[Id | None, About("Идентификатор", hidden=True)] = None
    source: Annotated[Id, About("Источник", hint=f"id участка или «{WHOLE_FACILITY}» для всего объекта")]
    substance: Annotated[str, About("Вещество", choices=substance_options)]
    max_g_s: Annotated[Amount | None, About("Заявлено", "г/с")] = None
    gross_t: Annotated[Amount | None, About("Заявлено", "т/год")] = None
    max_g_s_printed: Annotated[Printed | None, About("Как напечатано", "г/с", _AS_PRINTED, hidden=True)] = (
        None
    )
    gross_t_printed: Annotated[Printed | None, About("Как напечатано", "т/год", _AS_PRINTED, hidden=True)] = (
        None
    )

    @model_validator(mode="before")
    @classmethod
    def _agree_with_text(cls, data: Any) -> Any:
        """Text alone gives the number. A number that was changed or cleared without its text loses it."""
        for figure in UNITS if isinstance(data, dict) else ():
            name = f"{figure}_printed"
            if isinstance(text := data.get(name), str):
                printed = read_printed(text)
                value = data.get(figure, text if printed is None else float(printed))
                data = data | {figure: value, name: text_of(value, text)}
        return data

    @property
    def figures(self) -> list[Claimed]:
        return [
            Claimed(self.substance, figure, value, getattr(self, f"{figure}_printed"))
            for figure in UNITS
            if (value := getattr(self, figure)) is not None
        ]


class ClaimsInput(Model):
    tolerance_percent: Annotated[Percent, About("Допустимое расхождение", "%")] = 1.0
    claims: Annotated[list[Claim], Field(max_length=MAX_CLAIMS), About("Заявленные выбросы")] = []
