import json

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.urls import path, reverse
from drf_spectacular.drainage import GENERATOR_STATS
from openapi_spec_validator import OpenAPIV31SpecValidator
from pydantic import create_model
from rest_framework import serializers
from rest_framework.views import APIView

from inventory.web.api import documented
from inventory.web.openapi import Generator, document
from methods.core.fields import Model
from methods.core.shapes import TypedDict


def resolved(body):
    schema = body["content"]["application/json"]["schema"]
    return document()["components"]["schemas"][schema["$ref"].rpartition("/")[2]]


def operation(method, route):
    return document()["paths"][f"/api/v1/{route}"][method]


def test_the_served_document_is_valid_openapi_3_1(client):
    served = client.get(reverse("api-schema")).json()
    assert served["openapi"] == "3.1.0"
    assert [error.message for error in OpenAPIV31SpecValidator(served).iter_errors()] == []
    assert '"nullable": true' not in json.dumps(served)  # 3.0's way, which 3.1 ignores in silence


def test_it_is_built_without_a_warning():
    Generator().get_schema(public=True)
    assert not GENERATOR_STATS


@pytest.mark.parametrize(
    ("method", "route", "fields"),
    [
        ("post", "submissions/{id}/state/", {"state", "text", "seen", "seen_comments"}),
        ("post", "inventories/{id}/edition/", {"edition", "accept_errors"}),
        ("post", "proposals/{id}/accept/", {"draft", "replaces"}),
        ("post", "invitations/accept/", {"secret"}),
        ("put", "profile/", {"full_name", "email", "password"}),
    ],
)
def test_classes_of_one_name_each_show_their_own_body(method, route, fields):
    assert set(resolved(operation(method, route)["requestBody"])["properties"]) == fields


def test_a_long_list_is_a_page():
    listing = operation("get", "enterprises/")
    assert resolved(listing["responses"]["200"])["required"] == ["count", "next", "previous", "results"]
    assert {parameter["name"] for parameter in listing["parameters"]} == {"q", "deleted", "page"}


def test_a_form_is_offered_only_where_text_is_enough():
    export = operation("post", "inventories/{id}/exports/")["requestBody"]["content"]
    assert "kind" in export["multipart/form-data"]["schema"]["properties"]
    assert list(operation("post", "inventories/{id}/copy/")["requestBody"]["content"]) == ["application/json"]


def model():
    return create_model("Move", __base__=Model, to=(int, ...))


def typed_dict():
    return TypedDict("Move", {"to": int})


def serializer():
    return type("MoveSerializer", (serializers.Serializer,), {"to": serializers.IntegerField()})


def nested():
    return TypedDict("Moves", {"moves": list[model()]})


def described_routes(*shapes):
    def route(number, shape):
        def get(self, request): ...

        get.__qualname__ = f"Api{number}.get"
        view = type("MoveApi", (APIView,), {"get": documented("Проба", response=shape)(get)})
        return path(f"{number}/", view.as_view())

    return Generator(patterns=[route(*pair) for pair in enumerate(shapes)]).get_schema(public=True)


@pytest.mark.parametrize("first", [model, typed_dict, serializer])
@pytest.mark.parametrize("second", [model, typed_dict, serializer, nested])
def test_two_classes_with_one_name_raise(first, second):
    shape = first()
    assert list(described_routes(shape, list[shape])["components"]["schemas"]).count("Move") == 1
    with pytest.raises(ImproperlyConfigured, match="Two classes are called Move"):
        described_routes(shape, second())
