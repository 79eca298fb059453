from typing import Annotated, NotRequired

from inventory.imports.inputs import TableUpload
from methods.core.fields import About, Model


class NetworkSource(Model):
    text: Annotated[
        str | None, About("Ячейки таблицы с заголовками", hint="Или приложите файл в поле file")
    ] = None
    digest: Annotated[
        str | None,
        About(
            "Отпечаток из предпросмотра", hint="С ним загрузка отклоняется, если участки с тех пор изменились"
        ),
    ] = None


class NetworkUpload(TableUpload):
    """`options` is the JSON body as text, which is another way to give the digest."""

    digest: NotRequired[str]
    options: NotRequired[str]
