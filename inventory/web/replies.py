"""The shapes that replies of all apps share."""

from collections.abc import Callable
from typing import Annotated, Any, Generic, NotRequired, TypeVar

from rest_framework.serializers import JSONField

from methods.core.fields import About
from methods.core.findings import Finding
from methods.core.shapes import Shape, TypedDict, free_form
from methods.explaining.comparison import Change

Item = TypeVar("Item")


class Listed(TypedDict, Generic[Item]):
    results: list[Item]


class Page(TypedDict, Generic[Item]):
    count: Annotated[int, About("Всего на всех страницах")]
    next: Annotated[str | None, About("Адрес следующей страницы")]
    previous: Annotated[str | None, About("Адрес предыдущей страницы")]
    results: list[Item]


class StartedJob(TypedDict):
    job: Annotated[str, About("Задание", hint="Следите за ним в GET jobs/{id}/")]


class Problem(TypedDict):
    detail: Annotated[str, About("Причина отказа, по строке на ошибку")]
    errors: NotRequired[list[Finding]]


class Conflict(TypedDict):
    detail: Annotated[str, About("Причина отказа")]
    version: NotRequired[Annotated[int, About("Нынешняя версия")]]
    versions: NotRequired[Annotated[list[dict[str, int]], About("Нынешние версии участков: site и version")]]
    saved: NotRequired[Annotated[Any, free_form("Что сохранено сейчас, в том же виде, что и в запросе")]]
    yours: NotRequired[Annotated[Any, free_form("Что вы прислали")]]
    differences: NotRequired[Annotated[list[Change], About("Место, сохранённое значение и ваше")]]
    state: NotRequired[Annotated[str, About("Нынешнее состояние задания или поданного расчёта")]]
    submission: NotRequired[Annotated[int, About("Поданный расчёт, который ждёт решения")]]
    existing: NotRequired[Annotated[int, About("Инвентаризация того же года, если задано If-Exists: refuse")]]
    pending: NotRequired[Annotated[bool, About("Запрос с этим Idempotency-Key ещё выполняется")]]


class ShapedField(JSONField):
    """A serializer's JSON field with its shape, or with a function that gives it once all apps are loaded."""

    def __init__(self, shape: Shape | Callable[[], Shape], **options: Any) -> None:
        super().__init__(**options)
        self.shape = shape
