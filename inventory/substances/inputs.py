from typing import Annotated

from pydantic import Field

from methods.core.fields import About, Model
from methods.core.substances import FORM_ROWS, FormRow, OwnSubstance

MAX_OWN = 1_000


class DirectoryInput(Model):
    substances: Annotated[list[OwnSubstance], Field(max_length=MAX_OWN), About("Свои вещества")] = []


class RowAnswer(Model):
    code: Annotated[str, Field(pattern=r"^[0-9]{4}$"), About("Код")]
    row_2tp: Annotated[
        FormRow,
        About(
            "Строка формы 2-ТП", hint="102 — твёрдое вещество, прочие — газ или жидкость", choices=FORM_ROWS
        ),
    ]
