from typing import Annotated, NotRequired

from pydantic import Field

from inventory.web.api import File
from methods.core.fields import About
from methods.core.shapes import TypedDict


class TableUpload(TypedDict):
    """The form that `flow.sent_table` reads."""

    file: NotRequired[File]
    text: NotRequired[Annotated[str | None, Field(default=None), About("Вставленные ячейки, если нет файла")]]
    options: NotRequired[Annotated[str, About("Остальное тело запроса как JSON")]]
