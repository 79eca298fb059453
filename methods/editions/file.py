"""An edition as one JSON file, for another installation or for `--edition`."""

import json
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field

from methods.core.fields import About, LongText, Model, Text
from methods.core.findings import InputError
from methods.core.shapes import published_as
from methods.core.tables import BASES, Edition, stored_fields
from methods.core.validation import validated
from methods.editions.editing import MAX_ROWS, editable
from methods.editions.later_rows import with_later_rows
from methods.editions.validation import edition_errors

FORMAT = "vybros-edition/1"


def _known_basis(basis: str) -> str:
    known = [name for name in BASES if name != "corrected"]  # a correction is an inventory's own
    if basis not in known:
        raise ValueError(f"возможны: {', '.join(known)}")
    return basis


@published_as("FileCell")
class _Cell(Model):
    value: Annotated[float, About("Значение")]
    basis: Annotated[str, AfterValidator(_known_basis), About("Основание")]
    source: Annotated[LongText, About("Источник")] = ""
    unit: Annotated[Text, About("Единица")] = ""
    printed_table: Annotated[Text, About("Печатная таблица")] = ""
    misprint: Annotated[Text, About("Опечатка")] = ""


@published_as("FileRow")
class _Row(Model):
    title: Annotated[LongText, About("Название строки")]
    cells: Annotated[dict[Text, _Cell], About("Ячейки")]
    attributes: Annotated[dict[Text, LongText], About("Свойства строки")] = {}


@published_as("FileTable")
class _Table(Model):
    title: Annotated[Text, About("Название таблицы")]
    method: Annotated[Text, About("Методика")]
    row_fields: Annotated[list[Text], About("Части ключа строки")]
    column_fields: Annotated[list[Text], About("Части ключа столбца")]
    words: Annotated[dict[Text, LongText], About("Названия")]
    rows: Annotated[dict[Text, _Row], Field(max_length=MAX_ROWS + 2), About("Строки")]
    removed: Annotated[list[Text], Field(max_length=MAX_ROWS), About("Удалённые строки")] = []


class EditionFile(Model):
    format: Annotated[Literal["vybros-edition/1"], About("Формат")]
    title: Annotated[Text, Field(pattern=r"\S"), About("Название редакции")]
    tables: Annotated[dict[Text, _Table], Field(min_length=1), About("Таблицы")]


def edition_file(edition: Edition) -> bytes:
    data = {"format": FORMAT, "title": edition.title, "tables": edition.tables}
    return json.dumps(data, default=stored_fields, ensure_ascii=False, indent=1).encode()


def read_edition(data: Any) -> Edition:
    """A sound edition, or InputError with every fault."""
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise InputError(f"Это не файл редакции коэффициентов: в поле format должно стоять «{FORMAT}»")
    file = validated(EditionFile, data)
    stored = Edition.from_text(file.title, json.dumps(file.model_dump()["tables"]))
    edition = editable(with_later_rows(stored))
    if errors := edition_errors(edition):
        raise InputError(errors)
    return edition
