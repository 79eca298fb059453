"""The middleware in conformance.py checks what other tests send. These add what it would not see."""

import json

import jsonschema_rs
import pytest
from rest_framework.response import Response

from inventory.enterprises.api import EnterpriseApi
from inventory.web.openapi import document
from methods.core.builtin import builtin_edition
from methods.core.scheme import schemes
from methods.explaining.dossier import dossier_from_file
from tests.api.conformance import HOW, SCHEMAS, mismatches, operations
from tests.cases import case_names, load_case


def untyped_places(schema, place, *, seen):
    """Where any value, or any object, would do. Inside a reply, `free_form` excuses that with a reason."""
    if "$ref" in schema:
        name = schema["$ref"].removeprefix(SCHEMAS)
        if name not in seen:
            seen.add(name)
            yield from untyped_places(document()["components"]["schemas"][name], name, seen=seen)
        return
    inner = {f".{name}": field for name, field in schema.get("properties", {}).items()}
    inner |= {
        f"[{n}]": item
        for key in ("anyOf", "oneOf", "prefixItems")
        for n, item in enumerate(schema.get(key, ()))
    }
    inner |= {
        f" {key}": schema[key]
        for key in ("items", "additionalProperties")
        if isinstance(schema.get(key), dict)
    }
    is_plain = schema.get("type") not in (None, "object", "array") or "enum" in schema
    if not (inner or is_plain or schema.get("description")):
        yield place
    for step, item in inner.items():
        yield from untyped_places(item, place + step, seen=seen)


def test_every_request_and_reply_is_typed():
    untyped, seen = [], set()
    for name, operation in operations().items():
        for part, body in {"request": operation.get("requestBody", {}), **operation["responses"]}.items():
            for content in body.get("content", {}).values():
                untyped += untyped_places(content["schema"], f"{name} ({part})", seen=seen)
        assert any(status.startswith("2") for status in operation["responses"]), f"{name} needs @documented"
    assert not untyped, "\n  ".join(["These have no shape:", *untyped, HOW])


@pytest.mark.parametrize(
    "schema",
    [
        {},
        {"type": "object", "additionalProperties": True},
        {"type": "array", "items": {}},
        {"type": "object", "properties": {"rows": {"anyOf": [{"type": "object"}, {"type": "null"}]}}},
    ],
)
def test_an_untyped_reply_is_noticed(schema):
    assert len(list(untyped_places(schema, "reply", seen=set()))) == 1


def faults(shape, value):
    return mismatches({"$ref": SCHEMAS + shape}, json.loads(json.dumps(value)))


@pytest.mark.parametrize("name", case_names())
def test_a_case_its_results_and_its_traces_are_as_described(name):
    file = load_case(name)
    dossier = dossier_from_file(file, builtin_edition())
    assert faults("InventoryFile", file) == [], HOW
    assert faults("Results", dossier.results) == [], HOW
    for position in range(len(file["sites"])):
        assert faults("Trace", dossier.trace(position)) == [], HOW


def test_each_scheme_describes_the_inputs_of_its_cases(api):
    described = {key: api.get("api-scheme", key)["schema"] for key in schemes()}
    for name in case_names():
        for site in load_case(name)["sites"]:
            jsonschema_rs.validate(described[site["scheme"]], site["inputs"])


@pytest.mark.parametrize(
    ("expression", "is_sound"),
    [
        (["*", ["ref", 0], ["sum", 2.5, ["ref", 1]]], True),
        (["*", ["ref", "x"], 2], False),
        (["no such operator", 1, 2], False),
        (["+", 1, ["+", 1, "2"]], False),
    ],
)
def test_an_expression_is_described_to_its_leaves(expression, is_sound):
    assert (faults("Expression", expression) == []) == is_sound


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (
            lambda request, data: Response(data | {"colour": "red"}),
            "in Enterprise: .*'colour' was unexpected",
        ),
        (lambda request, data: Response(data | {"id": "7"}), 'at /id, in Enterprise: .*"integer"'),
        (lambda request, data: Response({"id": 7}), '"version" is a required property'),
        (lambda request, data: Response([data]), 'not of type "object"'),
        (lambda request, data: Response({"job": "1"}, 202), "status 202 is not declared"),
        (lambda request, data: Response({"detail": "Нет", "why": 1}, 409), "in Conflict: .*'why'"),
        (lambda request, data: request.GET.get("full") or Response(data), r"reads \?full="),
    ],
)
def test_a_reply_that_departs_from_the_description_fails_its_test(api, depot, monkeypatch, spoil, words):
    enterprise = depot.facility.enterprise
    data = api.get("api-enterprise", enterprise.pk)
    monkeypatch.setattr(EnterpriseApi, "get", lambda self, request, pk: spoil(request, data))
    with pytest.raises(AssertionError, match=words):
        api.get("api-enterprise", enterprise.pk)


def test_a_request_that_is_taken_against_the_description_fails_its_test(api, depot, monkeypatch):
    enterprise = depot.facility.enterprise
    data = api.get("api-enterprise", enterprise.pk)
    monkeypatch.setattr(EnterpriseApi, "put", lambda self, request, pk: Response(data))
    api.put("api-enterprise", enterprise.pk, body={"name": "Автобаза", "version": 1})
    with pytest.raises(AssertionError, match=r'request: .*"version" is a required property'):
        api.put("api-enterprise", enterprise.pk, body={"name": "Автобаза"})
