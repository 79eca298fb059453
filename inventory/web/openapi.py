"""Builds the OpenAPI document from what `documented` says of each operation."""

from functools import cache
from inspect import isfunction
from typing import Any, get_origin

from drf_spectacular.contrib.knox_auth_token import KnoxTokenScheme
from drf_spectacular.extensions import OpenApiSerializerFieldExtension
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.openapi import AutoSchema

from inventory.web.api import JSON, Download, Operation
from inventory.web.components import Components, JsonSchema, described, referred_to
from inventory.web.replies import Conflict, Page, Problem, ShapedField
from methods.core.shapes import Shape, extended_shapes, path_of, published_name

_REFUSALS: dict[Any, Shape] = {400: Problem, 409: Conflict, "4XX": Problem}
_IDEMPOTENCY_KEY = {
    "in": "header",
    "name": "Idempotency-Key",
    "description": "Повтор с тем же ключом в течение суток получает первый ответ и ничего не создаёт",
    "schema": {"type": "string"},
}
_PREFER = {
    "in": "header",
    "name": "Prefer",
    "description": "respond-async: работа дольше секунды выполняется заданием, и ответ — 202",
    "schema": {"type": "string"},
}
_MEANINGS = {
    200: "Готово",
    201: "Создано",
    202: "Работа продолжается в задании",
    204: "Готово; тела нет",
    400: "В запросе или в данных есть ошибки",
    409: "Объект изменился, или его состояние этого не позволяет",
    "4XX": "401 — нужен вход; 403 — роль не позволяет; 404 — не найдено; 413 — тело больше 50 МБ; "
    "415 — не тот тип тела; 429 — слишком много неудачных входов",
}


class Generator(SchemaGenerator):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)  # type: ignore[no-untyped-call]
        self.registry = Components()

    def get_schema(self, request: Any = None, public: bool = False) -> JsonSchema:
        built: JsonSchema = super().get_schema(request, public)  # type: ignore[no-untyped-call]
        built["components"]["schemas"] = referred_to(built["paths"], built["components"]["schemas"])
        return built


@cache
def document() -> JsonSchema:
    """It takes about a second to build, and is the same for everyone."""
    return Generator().get_schema(public=True)


class ServedGenerator(Generator):
    def get_schema(self, request: Any = None, public: bool = False) -> JsonSchema:
        return document()


class OperationSchema(AutoSchema):
    registry: Components

    def get_operation(self, *args: Any, **options: Any) -> Any:
        operation = super().get_operation(*args, **options)
        declared: Operation | None = getattr(getattr(self.view, self.method.lower()), "operation", None)
        if operation is None or declared is None:
            return operation
        if declared.request is not None:
            operation["requestBody"] = self._request(declared.request)
        query = [*declared.query, *(["page"] if _is_page(declared.replies.get(200)) else [])]
        for name in dict.fromkeys(query):
            parameter = {
                "in": "query",
                "name": name,
                "schema": {"type": "integer" if name == "page" else "string"},
            }
            operation.setdefault("parameters", []).append(parameter)
        if self.method == "POST":
            operation.setdefault("parameters", []).append(_IDEMPOTENCY_KEY)
        if declared.job_if_preferred:
            operation.setdefault("parameters", []).append(_PREFER)
        replies = sorted({**_REFUSALS, **declared.replies}.items(), key=lambda reply: str(reply[0]))
        operation["responses"] = {str(status): self._reply(status, shape) for status, shape in replies}
        return operation

    def resolve_serializer(self, serializer: Any, *args: Any, **options: Any) -> Any:
        """Serializers only write replies, and always write every field."""
        owner = serializer if isinstance(serializer, type) else type(serializer)
        self.registry.claim(published_name(path_of(owner)), f"{path_of(owner)}:{id(owner)}")
        component = super().resolve_serializer(serializer, *args, **options)
        component.schema["required"] = list(component.schema["properties"])
        for field in component.schema["properties"].values():
            field.pop("x-spec-enum-id", None)
        return component

    def get_serializer_name(self, serializer: Any, direction: Any) -> str:
        return published_name(path_of(type(serializer)))

    def _request(self, request: Shape) -> JsonSchema:
        shapes = request if isinstance(request, dict) else {JSON: request}
        schemas = {media_type: described(shape, self) for media_type, shape in shapes.items()}
        required = all(self.registry.resolved(schema).get("required") for schema in schemas.values())
        is_plain_model = not isinstance(request, dict) and not getattr(request, "one_of", None)
        if is_plain_model and (form := _form(self.registry.resolved(schemas[JSON]))):
            schemas = dict.fromkeys(self.map_parsers(), form) | schemas
        return {
            "content": {name: {"schema": schema} for name, schema in schemas.items()},
            "required": required,
        }

    def _reply(self, status: Any, shape: Shape) -> JsonSchema:
        reply: JsonSchema = {"description": _MEANINGS[status]}
        if isinstance(shape, Download):
            reply["content"] = {shape.media_type: {"schema": {"type": "string", "format": "binary"}}}
        elif status != 204:
            reply["content"] = {JSON: {"schema": {} if shape is None else described(shape, self)}}
        return reply


class _TokenScheme(KnoxTokenScheme):  # type: ignore[no-untyped-call]
    target_class = "inventory.web.authentication.TokenAuthentication"


class _ShapedFieldExtension(OpenApiSerializerFieldExtension):  # type: ignore[no-untyped-call]
    target_class = ShapedField

    def map_serializer_field(self, auto_schema: Any, direction: Any) -> JsonSchema:
        shape = self.target.shape
        return described(shape() if isfunction(shape) else shape, auto_schema)


def _is_page(shape: Shape) -> bool:
    return any(get_origin(part) is Page for part in (shape, *extended_shapes.get(shape, ())))


def _form(body: JsonSchema) -> JsonSchema | None:
    """A form carries only text, and text is never taken for a number or a flag."""
    texts = {
        name: field
        for name, field in body.get("properties", {}).items()
        if any(option.get("type") == "string" for option in field.get("anyOf", [field]))
    }
    return {**body, "properties": texts} if texts and set(body.get("required", ())) <= set(texts) else None
