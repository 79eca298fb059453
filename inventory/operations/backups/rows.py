"""A table's rows as lines of JSON, and back, with nothing changed on the way.

A JSON column travels as its text, which keeps the order of keys and tells `null` from NULL.
"""

import base64
import json
from collections.abc import Iterable, Iterator
from datetime import timedelta
from itertools import islice
from typing import Any

from django.db import connection
from django.db.models import BinaryField, Field, JSONField, Model, TextField
from django.db.models.functions import Cast
from django.utils.duration import duration_string

_BATCH = 200
_BATCH_OF_FILES = 1


def _fields(model: type[Model]) -> list["Field[Any, Any]"]:
    return [field for field in model._meta.local_fields if field.concrete and not field.generated]


def _batch(model: type[Model]) -> int:
    return _BATCH_OF_FILES if any(isinstance(field, BinaryField) for field in _fields(model)) else _BATCH


def columns_of(model: type[Model]) -> list[str]:
    return [str(field.column) for field in _fields(model)]


def lines_of(model: type[Model]) -> Iterator[bytes]:
    selected = [
        Cast(f.attname, TextField()) if isinstance(f, JSONField) else f.attname for f in _fields(model)
    ]
    for row in model._base_manager.order_by("pk").values_list(*selected).iterator(_batch(model)):
        yield json.dumps(row, default=_as_text, ensure_ascii=False).encode() + b"\n"


def _as_text(value: Any) -> str:
    """In the form that the field's `to_python` reads. The text of a time keeps its microseconds."""
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return duration_string(value) if isinstance(value, timedelta) else str(value)


def insert_lines(model: type[Model], lines: Iterable[bytes]) -> int:
    """Plain SQL, as the ORM would put the present time in `auto_now` fields."""
    fields, quoted, count = _fields(model), connection.ops.quote_name, 0
    columns, places = ", ".join(map(quoted, columns_of(model))), ", ".join(["%s"] * len(fields))
    statement = f"INSERT INTO {quoted(model._meta.db_table)} ({columns}) VALUES ({places})"
    rows = ([_stored(*cell) for cell in zip(fields, json.loads(line), strict=True)] for line in lines)
    with connection.cursor() as cursor:
        while batch := list(islice(rows, _batch(model))):
            cursor.executemany(statement, batch)
            count += len(batch)
    return count


def _stored(field: "Field[Any, Any]", value: Any) -> Any:
    if value is None or isinstance(field, JSONField):
        return value
    return field.get_db_prep_save(field.to_python(value), connection)
