from functools import cache
from typing import Annotated, Any, Literal
from uuid import UUID

from pydantic import ConfigDict, Field, create_model

from methods.core.fields import About, Model, Reason, Signed
from methods.core.shapes import published_as
from methods.editions import rules

MAX_CELLS = 5_000

Title = Annotated[str, Field(pattern=r"\S", max_length=300)]
Key = Annotated[str, Field(max_length=700)]
Id = Annotated[int, Field(ge=1, le=2**31 - 1)]
BOOK = About("Книга", hint="Название и год издания. Не упоминайте здесь заказчика")
SOURCE = About("Источник", hint="Книга и страница или другой документ")


class NewDraft(Model):
    title: Annotated[Title, About("Название", hint="Печатается в отчётах")]
    base: Annotated[Id | None, About("С какой редакции начать; по умолчанию с действующей", hidden=True)] = (
        None
    )
    corrections_from: Annotated[Id | None, About("Перенести правки этой редакции", hidden=True)] = None


class DraftTitle(Model):
    title: Annotated[Title, About("Название", hint="Печатается в отчётах")]


class CellEdit(Model):
    cell: Annotated[Key, About("Ключ ячейки")]
    value: Annotated[Signed | None, About("Новое значение; null стирает ячейку")]
    was: Annotated[Signed | None, About("Значение, которое вы видели; null у пустой ячейки")]


class CellEdits(Model):
    source: Annotated[Reason, SOURCE]
    cells: Annotated[list[CellEdit], Field(min_length=1, max_length=MAX_CELLS), About("Ячейки")]


class RowRemoval(Model):
    row: Annotated[Key, Field(min_length=1), About("Ключ строки", hidden=True)]
    source: Annotated[Reason, About("Причина удаления")]


class Restoration(Model):
    row: Annotated[Key, About("Ключ строки; без него — вся таблица")] = ""
    column: Annotated[Key, About("Ключ столбца; без него — вся строка")] = ""


class Publication(Model):
    review: Annotated[Key, About("Поле review из ответа о различиях")]
    confirmed: Annotated[bool, About("Подтверждаю необычные изменения")] = False
    make_current: Annotated[bool, About("Сделать действующей")] = True


class InPrint(Model):
    book: Annotated[Title, BOOK]
    page: Annotated[str, Field(pattern=r"\S", max_length=30), About("Страница")]


class NewChecks(InPrint):
    cells: Annotated[list[Key], Field(max_length=MAX_CELLS), About("Ключи ячеек")] = []
    rows: Annotated[
        list[Key], Field(max_length=MAX_CELLS), About("Строки целиком, как «таблица:строка»")
    ] = []


class NewProposal(InPrint):
    cell: Annotated[Key, About("Ключ ячейки", hidden=True)]
    value: Annotated[Signed, About("Значение в книге")]


@published_as("ProposalAcceptance")
class Acceptance(Model):
    draft: Annotated[Id | None, About("Черновик; без него создаётся новый")] = None
    replaces: Annotated[Signed | None, About("Другая правка этой ячейки, которую нужно заменить")] = None


class CarryingOver(Model):
    review: Annotated[str, About("Отпечаток различий, которые вы видели")]


class Refusal(Model):
    answer: Annotated[Reason, About("Причина", hint="Её увидит автор предложения")]


class Move(Model):
    edition: Annotated[Id, About("Редакция")]
    accept_errors: Annotated[bool, About("Перейти, даже если участки перестанут считаться")] = False


class BulkMove(Model):
    edition: Annotated[Id, About("Редакция")]
    preview: Annotated[bool, About("Только показать, что изменится")] = False


class PastedPrint(Model):
    text: Annotated[str, Field(pattern=r"\S"), About("Текст методики")]


class Confirmation(Model):
    book: Annotated[Title, BOOK]
    tables: Annotated[
        Annotated[list[Key], Field(min_length=1, max_length=MAX_CELLS)] | None,
        About("Ключи найденных таблиц; без них — все"),
    ] = None


class Settlement(Model):
    book: Annotated[Title, BOOK]
    cell: Annotated[Key, About("Ключ ячейки")]
    verdict: Annotated[
        Literal["ours_wrong", "misprint", "open"],
        About(
            "Решение",
            choices={"ours_wrong": "ошибка у нас", "misprint": "опечатка в копии", "open": "не решено"},
        ),
    ]


class CorrectionChange(Model):
    take: Annotated[list[Id], Field(max_length=MAX_CELLS), About("Предложения, значения которых взять")] = []
    drop: Annotated[list[Key], Field(max_length=MAX_CELLS), About("Ячейки, поправки к которым снять")] = []


class CorrectionSpread(Model):
    preview: Annotated[
        UUID | None,
        Field(strict=False),
        About("Задание с оценкой, которую вы видели", hint="Без него ничего не меняется, а делается оценка"),
    ] = None


class _AnyRow(Model):
    """What the bodies of `row_model` share, for the API's description. The table's own fields are texts."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, str]

    title: Annotated[Title, About("Наименование", hint="В таблицах, где оно есть у строк")] = Field(
        default_factory=str
    )
    source: Annotated[Reason, SOURCE]


class NewRow(_AnyRow):
    key_1: Annotated[str, About("Первая часть ключа", hint="Следующие — key_2, key_3…")]


class RowEdit(_AnyRow):
    row: Annotated[Key, About("Ключ строки")]


def _declared(part: rules.Part) -> Any:
    about = About(part.title, hint="" if part.choices else part.hint, choices=part.choices)
    text: Any = Annotated[str, Field(max_length=300), about]
    return text, "" if part.optional else ...


@cache
def row_model(table: str, *, is_new: bool) -> type[Model]:
    """A new row has the parts of its key as `key_1`, `key_2`…; one that exists is named by `row`."""
    declared = rules.OPEN[table]
    fields: dict[str, Any] = (
        {f"key_{number}": _declared(part) for number, part in enumerate(declared.key, 1)}
        if is_new
        else {"row": (Annotated[Key, Field(min_length=1), About("Ключ строки", hidden=True)], ...)}
    )
    if declared.titled:
        fields["title"] = (Annotated[Title, About("Наименование")], ...)
    fields |= {name: _declared(part) for name, part in declared.attributes.items()}
    return create_model("Row", __base__=Model, **fields, source=(Annotated[Reason, SOURCE], ...))
