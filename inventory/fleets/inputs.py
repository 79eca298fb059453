"""Bodies of requests about fleets."""

from typing import Annotated, Any, Literal, NotRequired

from pydantic import Field

from inventory.imports.inputs import TableUpload
from methods.core.fields import About, Id, Model, Text
from methods.core.shapes import CheckedAs, free_form
from methods.fleet.lines import MAX_LINES, Assumptions
from methods.fleet.preview import Choice
from methods.fleet.sites.depot import Storage
from methods.fleet.unit import FleetUnit

DraftUnit = Annotated[dict[str, Any], CheckedAs(FleetUnit, or_draft=True)]
DraftAssumptions = Annotated[dict[str, Any], CheckedAs(Assumptions, or_draft=True)]
UnitFields = Annotated[
    dict[str, Any], free_form("Любые поля FleetUnit, а также skip: true, если это не машина")
]


class FleetEdit(Model):
    version: Annotated[int, About("Версия, которую вы изменяете")]
    assumptions: Annotated[DraftAssumptions, About("Допущения")] = {}
    units: Annotated[list[DraftUnit], Field(max_length=MAX_LINES), About("Строки парка")]
    draft: Annotated[bool, About("Черновик", hint="Сохранить, даже если в строках есть ошибки")] = False


class SheetReading(Model):
    """Beside a file, this is sent as JSON in the multipart field `options`."""

    text: Annotated[str | None, About("Вставленные ячейки, если нет файла")] = None
    mapping: Annotated[Choice, About("Лист, шапка и столбцы")] = Choice()
    fixes: Annotated[dict[str, UnitFields], About("Исправления по номерам строк")] = {}
    answers: Annotated[dict[str, UnitFields], About("Ответы о моделях по ключам вопросов и строк")] = {}


class SheetImport(SheetReading):
    mode: Annotated[
        Literal["add", "replace"],
        About("Что сделать", choices={"add": "добавить к парку", "replace": "заменить парк"}),
    ] = "add"
    version: Annotated[int | None, About("Версия парка; нужна для замены")] = None
    refuse_repeat: Annotated[bool, About("Не добавлять список, который уже есть в парке")] = False
    remember: Annotated[bool, About("Запомнить ответы для следующих списков организации")] = True


class ListUpload(TableUpload):
    mode: NotRequired[
        Annotated[
            Literal["add", "replace"],
            Field(default="add"),
            About("Что сделать"),
        ]
    ]
    version: NotRequired[Annotated[str, Field(pattern="^[0-9]+$"), About("Версия парка; нужна для замены")]]


class Picking(Model):
    lines: Annotated[list[Id], Field(min_length=1, max_length=MAX_LINES), About("Строки парка")]


class FleetAnswer(Model):
    accept: Annotated[bool, About("Обновить группы по парку или оставить как есть")]
    version: Annotated[int, About("Версия парка, отличия от которой вы видели")]


class FleetSeen(Model):
    version: Annotated[int, About("Версия парка, которую вы видели")]


class Placing(FleetSeen):
    action: Annotated[
        Literal["place", "leave", "recall"],
        About(
            "Что сделать",
            choices={"place": "разместить", "leave": "не учитывать", "recall": "вернуть в список"},
        ),
    ] = "place"
    keys: Annotated[list[Text] | None, About("Ключи из списка; без них берётся весь список")] = None
    storages: Annotated[
        dict[str, Storage], About("Хранение на новых участках по new_site.key; без него стоянка открытая")
    ] = {}


class GeneratorAnswer(Model):
    key: Annotated[str, About("Ключ из списка")]
    scheme: Annotated[
        Literal["diesel_unit", "petrol_generator"] | None, About("Схема нового участка; null — не учитывать")
    ]


class GapAnswers(FleetSeen):
    answers: Annotated[
        dict[str, int] | None,
        About("Номер ответа, с нуля, по идентификатору вопроса; без них принимаются все предложенные"),
    ] = None
    inventories: Annotated[
        list[int] | None,
        About("Инвентаризации, участки которых получат ответ; без них — последняя у каждого объекта"),
    ] = None
