from typing import Annotated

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
