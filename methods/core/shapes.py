"""The vocabulary in which replies and results are declared, for the API's description.

A shape is a TypedDict, a dataclass, a named tuple (sent as a list), a Model, or a list, dict or union of them.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, TypeVar, get_type_hints

from pydantic import Field, GetCoreSchemaHandler, GetJsonSchemaHandler, TypeAdapter
from pydantic_core import CoreSchema
from typing_extensions import TypedDict as TypedDict  # pydantic refuses the one of Python 3.11

Shape = Any
Class = TypeVar("Class", bound=type)
Item = TypeVar("Item")

_published_names: dict[str, str] = {}
extended_shapes: dict[type, tuple[Shape, ...]] = {}


def path_of(shape: type) -> str:
    return f"{shape.__module__}.{shape.__qualname__}"


def published_name(path: str) -> str:
    return _published_names.get(path) or path.rpartition(".")[2].removesuffix("Serializer")


def published_as(name: str) -> Callable[[Class], Class]:
    """Gives a class another name in the description, where its own is taken or says too little."""

    def decorate(shape: Class) -> Class:
        _published_names[path_of(shape)] = name
        return shape

    return decorate


def extending(*bases: Shape) -> Callable[[Class], Class]:
    """A TypedDict also has the fields of what it cannot inherit from: a dataclass, a Model, a serializer."""

    def decorate(shape: Class) -> Class:
        extended_shapes[shape] = bases
        return shape

    return decorate


def free_form(reason: str) -> Any:
    """Marks a value that no one shape fits. The reason tells the reader where to find its fields."""
    return Field(description=reason)


@dataclass(frozen=True)
class CheckedAs:
    """Marks a field that is taken as plain data, and checked against the model later.

    With `or_draft` it may be stored though it fails the check.
    """

    model: type
    or_draft: bool = False

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> Any:
        sound = handler(TypeAdapter(list[self.model]).core_schema)["items"]  # type: ignore[name-defined]
        draft = {"type": "object", "description": "Черновик: те же поля, но в значениях бывают ошибки"}
        return {"anyOf": [sound, draft]} if self.or_draft else sound


@cache
def _as_typed_dict(named_tuple: type) -> Shape:
    make: Any = TypedDict
    return make(f"{named_tuple.__name__}Object", get_type_hints(named_tuple, include_extras=True))


class _ByName:
    def __get_pydantic_core_schema__(self, source: type, handler: GetCoreSchemaHandler) -> CoreSchema:
        return handler.generate_schema(_as_typed_dict(source))


# What `_asdict()` gives of a named tuple.
AsDict = Annotated[Item, _ByName()]
