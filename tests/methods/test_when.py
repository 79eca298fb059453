"""The cases of `when` that tests/scripts/store.test.js runs too."""

import json
from typing import Annotated

import pytest
from pydantic import create_model

from methods.core.builtin import builtin_edition
from methods.core.declarations import declared_fields, is_asked
from methods.core.fields import About, Model, Option
from methods.core.reference import Reference
from tests.cases import CASES

WHEN = json.loads((CASES / "when.json").read_text(encoding="utf-8"))
TYPES = {"choice": str, "flag": bool, "number": float, "text": str}


def declared(field):
    kind = TYPES.get(field["kind"]) or model_of(field["fields"])
    options = {each["value"]: Option("", each["facts"]) for each in field.get("options", ())}
    about = About(field["name"], choices=(lambda _: options) if options else None, when=field.get("when"))
    return Annotated[list[kind] if field["kind"] == "list" else kind | None, about], field["default"]


def model_of(fields):
    return create_model("Case", __base__=Model, **{field["name"]: declared(field) for field in fields})


@pytest.mark.parametrize("case", WHEN["cases"], ids=lambda case: case["name"])
def test_when(case):
    path = [model_of(WHEN["fields"]).model_validate(case["value"])]
    for key in case["at"]:
        path.append(path[-1][key] if isinstance(key, int) else getattr(path[-1], key))
    owners = [each for each in reversed(path) if isinstance(each, Model)]
    probe = model_of([{"name": "probe", "kind": "number", "default": None, "when": case["when"]}])
    assert is_asked(declared_fields(probe)["probe"], owners, Reference(builtin_edition())) is case["asked"]
