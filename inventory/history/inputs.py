from typing import Annotated, Literal

from pydantic import Field

from methods.core.fields import About, Model


class Reversion(Model):
    row: Annotated[int, Field(ge=1, lt=2**63), About("Запись истории")]
    state: Annotated[
        Literal["before", "after"],
        About("Состояние", choices={"before": "до правки", "after": "после правки"}),
    ] = "before"
    version: Annotated[int | None, About("Версия участка", hint="Если он с тех пор изменён, ответ 409")] = (
        None
    )
