"""The bodies of requests."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from inventory.sources.figure_queries import FIGURES
from inventory.submissions.models import State
from inventory.web.pages import whole_number
from methods.core.fields import About, Id, LongText, Model, Text
from methods.core.shapes import published_as

_STATES = {state.value: state.label for state in State}


def _from_form(value: Any) -> Any:
    return (whole_number(value) or value) if isinstance(value, str) else value


_Digits = Annotated[str, Field(pattern=r"^[0-9]{1,9}$")]
RowId = Annotated[int, BeforeValidator(_from_form, json_schema_input_type=int | _Digits)]
Seen = Annotated[
    Text | None, About("Отпечаток", hint="Если инвентаризация с тех пор изменилась, ответ — 409")
]


class NewSubmission(Model):
    regulator: Annotated[RowId, About("Надзорный орган")]
    text: Annotated[LongText, About("Сопроводительное письмо", hint="Необязательно")] = ""
    fingerprint: Seen = None


@published_as("SubmissionMove")
class Move(Model):
    state: Annotated[str, About("Новое состояние", choices=_STATES)]
    text: Annotated[LongText, About("Пояснение")] = ""
    seen: Annotated[
        str | None, About("Прежнее состояние", hint="Если оно уже другое, ответ — 409", choices=_STATES)
    ] = None
    seen_comments: Annotated[
        int | None,
        Field(ge=0, le=10**9),
        About("Замечаний и ответов", hint="К этой и прежним версиям. Если их число уже другое, ответ — 409"),
    ] = None


class Assignment(Model):
    assignee: Annotated[RowId | None, About("Ответственный")] = None


class NewComment(Model):
    text: Annotated[LongText, About("Замечание")]
    site: Annotated[Id | None, About("Участок", hint="Его id в файле инвентаризации")] = None
    group: Annotated[Id | None, About("Группа")] = None
    substance: Annotated[Text | None, About("Вещество")] = None
    figure: Annotated[
        str | None, About("Показатель", choices={key: title for key, (title, _) in FIGURES.items()})
    ] = None


class Reply(Model):
    text: Annotated[LongText, About("Ответ")] = ""
    addressed: Annotated[bool, About("Замечание исправлено")] = False
    reopened: Annotated[bool, About("Открыть замечание снова")] = False


class AnswerInput(Model):
    text: Annotated[LongText, About("Пояснение для проверяющего")] = ""
    fingerprint: Annotated[
        Text | None, About("Отпечаток", hint="С ним ответ — 200 и отпечаток для следующего запроса")
    ] = None


class SignOffInput(Model):
    fingerprint: Seen = None


class NoticesRead(Model):
    notice: Annotated[RowId | None, About("Уведомление", hint="Без него — все")] = None
