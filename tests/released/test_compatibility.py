"""The comparisons that guard the releases find each kind of break, and let additions through."""

from typing import Annotated, Literal

import pytest
from pydantic import Field, create_model

from tests.released import released
from tests.released.compatibility import Schemas, broken_calls, broken_operations, lost_data
from tests.released.interface import describe

FIELDS = {
    "count": (Annotated[float, Field(ge=0, le=10)] | None, None),
    "fuel": (Literal["petrol", "diesel"], "petrol"),
    "names": (list[Annotated[str, Field(max_length=5)]], []),
}


def schema_with(name, changes):
    fields = {name: field for name, field in (FIELDS | changes).items() if field}
    return create_model("Outer", group=(create_model(name, **fields), ...)).model_json_schema()


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"count": (Annotated[float, Field(ge=-1)] | list[float] | None, None), "new": (int, 0)}, None),
        ({"fuel": (Literal["petrol", "diesel", "gas"], "petrol")}, None),
        ({"count": None}, ".group.count is gone"),
        (
            {"count": (Annotated[float, Field(ge=1, le=10)] | None, None)},
            ".group.count has a stricter minimum",
        ),
        ({"count": (int | None, None)}, ".group.count takes no number"),
        ({"count": (float, None)}, ".group.count takes no null"),
        ({"fuel": (Literal["petrol"], "petrol")}, ".group.fuel has a stricter list of values"),
        ({"fuel": (Literal["petrol", "diesel"], "diesel")}, ".group.fuel has another default"),
        (
            {"names": (list[Annotated[str, Field(max_length=4)]], [])},
            ".group.names[] has a stricter maxLength",
        ),
        ({"new": (int, ...)}, ".group.new is now needed"),
    ],
)
def test_a_narrowed_schema_is_found(changes, fault):
    old, new = schema_with("Before", {}), schema_with("Renamed", changes)
    assert list(Schemas(old, new).narrowed(old, new, "")) == ([fault] if fault else [])


@pytest.mark.parametrize(
    ("today", "fault"),
    [
        (lambda file, edition=None, position=0, *, strict=False: 0, None),
        (lambda file: 0, "f takes no edition"),
        (lambda file, position=0, edition=None: 0, "f takes edition in another position"),
        (lambda file, *, edition=None: 0, "f takes edition in another position"),
        (lambda file, edition: 0, "f has another default of edition"),
        (lambda file, edition=None, *, strict: 0, "f needs strict"),
    ],
)
def test_a_changed_signature_is_found(today, fault):
    def described(function):
        function.__module__ = "methods"
        return describe(function)

    found = broken_calls(described(lambda file, edition=None: 0), described(today), "f")
    assert list(found) == ([fault] if fault else [])


def test_a_moved_figure_and_a_lost_field_are_found():
    old = {"id": 1, "sites": [{"emissions": {"0337": 1.0}}]}
    assert list(lost_data(old, old | {"new": 2})) == []
    assert list(lost_data(old, {"sites": [{"emissions": {"0337": 1.00001, "0301": 1.0}}]})) == [
        ".id is gone",
        ".sites[0].emissions.0337 was 1.0, and is 1.00001",
        ".sites[0].emissions has gained ['0301']",
    ]


def test_a_lost_route_parameter_or_field_of_a_reply_is_found():
    old, new = released("1.0.0", "openapi"), released("1.0.0", "openapi")
    del new["paths"]["/api/v1/towns/"]
    new["paths"]["/api/v1/inventories/"]["get"]["parameters"] = []
    del new["components"]["schemas"]["Site"]["properties"]["outdated"]
    assert {
        "GET towns/ is gone",
        "GET inventories/ takes no ?year",
        "GET sites/{id}/ reply.outdated is gone",
    } <= set(broken_operations(old, new))
