"""Turns shapes into the named schemas of the OpenAPI document. One name belongs to one class."""

import json
import re
from typing import Any

from django.core.exceptions import ImproperlyConfigured
from drf_spectacular.plumbing import ComponentRegistry, ResolvedComponent
from pydantic import ConfigDict, TypeAdapter
from pydantic.json_schema import CoreModeRef, CoreRef, DefsRef, GenerateJsonSchema
from rest_framework.serializers import BaseSerializer

from methods.core.shapes import Shape, extended_shapes, published_name

JsonSchema = dict[str, Any]
_PREFIX = "#/components/schemas/"


class Components(ComponentRegistry):
    def __init__(self) -> None:
        super().__init__()
        self.by_shape: dict[Shape, JsonSchema] = {}
        self._owners: dict[str, str] = {}

    def claim(self, name: str, owner: str) -> None:
        first = self._owners.setdefault(name, owner)
        if first != owner:
            raise ImproperlyConfigured(
                f"Two classes are called {name} in the API's description: {first} and {owner}. "
                "Rename one, or decorate it with methods.core.shapes.published_as."
            )

    def add(self, name: str, schema: JsonSchema) -> None:
        component = ResolvedComponent(name, ResolvedComponent.SCHEMA, schema, name)  # type: ignore[no-untyped-call]
        self.register_on_missing(component)

    def resolved(self, schema: JsonSchema) -> JsonSchema:
        if "$ref" not in schema:
            return schema
        return self[schema["$ref"].removeprefix(_PREFIX), ResolvedComponent.SCHEMA].schema  # type: ignore[no-any-return]


def described(shape: Shape, inspector: Any) -> JsonSchema:
    """The shape's schema. The classes in it become components of the inspector's document."""
    components: Components = inspector.registry
    if shape not in components.by_shape:
        # Inside a list even the outermost class is given by reference.
        adapter = TypeAdapter(list[shape], config=ConfigDict(arbitrary_types_allowed=True))
        schema = _renamed(_Writer(inspector).generate(adapter.core_schema), "$known", "$ref")
        for name, definition in schema.get("$defs", {}).items():
            components.add(name, definition)
        components.by_shape[shape] = schema["items"]
    return dict(components.by_shape[shape])


def referred_to(paths: JsonSchema, schemas: dict[str, JsonSchema]) -> dict[str, JsonSchema]:
    """Leaves out a class that only lent its fields to others."""
    names: set[str] = set()
    waiting = [paths]
    while waiting:
        found = set(re.findall(rf'"{_PREFIX}(\w+)"', json.dumps(waiting.pop()))) - names
        names |= found
        waiting += (schemas[name] for name in found)
    return {name: schema for name, schema in schemas.items() if name in names}


def _renamed(schema: JsonSchema, key: str, new_key: str) -> JsonSchema:
    renamed: JsonSchema = json.loads(json.dumps(schema).replace(f'"{key}":', f'"{new_key}":'))
    return renamed


def _known(schema: JsonSchema) -> JsonSchema:
    """Hides references to finished components from pydantic, which fails on any that it did not make."""
    return _renamed(schema, "$ref", "$known")


class _Writer(GenerateJsonSchema):
    def __init__(self, inspector: Any) -> None:
        super().__init__(ref_template=_PREFIX + "{model}")
        self._inspector = inspector

    def get_defs_ref(self, core_mode_ref: CoreModeRef) -> DefsRef:
        """pydantic calls `Page[SiteSerializer]` "module.Page:id[module.SiteSerializer:id]"; we, SitePage."""
        owner, mode = core_mode_ref
        paths = re.findall(r"([\w.<>]+):\d+", owner)
        name = "".join(map(published_name, reversed(paths)))
        self._inspector.registry.claim(name, owner)
        return super().get_defs_ref((CoreRef(name), mode))

    def is_instance_schema(self, schema: Any) -> JsonSchema:
        if issubclass(schema["cls"], BaseSerializer):
            return _known(self._inspector.resolve_serializer(schema["cls"], "response").ref)
        return super().is_instance_schema(schema)

    def typed_dict_schema(self, schema: Any) -> JsonSchema:
        own = super().typed_dict_schema(schema)
        for base in reversed(extended_shapes.get(schema["cls"], ())):
            inherited = _known(self._inspector.registry.resolved(described(base, self._inspector)))
            required = [name for name in inherited.get("required", ()) if name not in own["properties"]]
            own = (
                inherited
                | own
                | {
                    "properties": inherited["properties"] | own["properties"],
                    "required": required + own.get("required", []),
                }
            )
        return own

    def str_schema(self, schema: Any) -> JsonSchema:
        """To JSON Schema a word character is a Latin one, so such a pattern would refuse Russian."""
        text = super().str_schema(schema)
        if r"\w" in text.get("pattern", ""):
            del text["pattern"]
        return text

    def field_is_required(self, field: Any, total: bool) -> bool:
        """A dataclass is only ever a reply, where a field with a default is present too."""
        return field["type"] == "dataclass-field" or super().field_is_required(field, total)

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def sort(self, value: JsonSchema, parent_key: str | None = None) -> JsonSchema:
        return value

    def generate(self, schema: Any, mode: Any = "validation") -> JsonSchema:
        """A class's title is its name in Python and its description a docstring: neither is for the reader."""
        generated = super().generate(schema, mode)
        for definition in generated.get("$defs", {}).values():
            definition.pop("title", None)
            definition.pop("description", None)
        return generated
