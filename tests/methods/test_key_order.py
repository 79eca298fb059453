"""JSON objects have no order, and PostgreSQL stores their keys in one of its own. No figure may depend on it."""

import json

import pytest
from pydantic import TypeAdapter

from inventory.sources.services.inventories import inventory_import
from methods.core.builtin import builtin_edition
from methods.core.declarations import declared_fields
from methods.core.inventory import calculate
from methods.core.inventory_file import Header
from methods.core.scheme import schemes
from tests.cases import case_names, load_case


def reversed_keys(value):
    if isinstance(value, dict):
        return {key: reversed_keys(value[key]) for key in reversed(value)}
    return list(map(reversed_keys, value)) if isinstance(value, list) else value


@pytest.mark.parametrize("name", case_names())
def test_results_are_the_same_to_the_bit_and_in_the_same_order(name):
    files = load_case(name), reversed_keys(load_case(name))
    first, second = (json.dumps(calculate(file, builtin_edition()), indent=0).splitlines() for file in files)
    assert first == second


def test_every_mapping_among_the_inputs_is_sorted():
    def mappings(model):
        for field in declared_fields(model).values():
            if field.kind == "mapping":
                yield (
                    f"{model.__name__}.{field.name}",
                    TypeAdapter(model.model_fields[field.name].rebuild_annotation()),
                )
            elif field.model:
                yield from mappings(field.model)

    found = dict(
        each for model in (Header, *(s.inputs for s in schemes().values())) for each in mappings(model)
    )
    unsorted = [
        name for name, kind in found.items() if list(kind.validate_python({"b": 1, "a": 1})) != ["a", "b"]
    ]
    assert (unsorted, "Flow.mix_percent" in found) == ([], True), "Declare it as ByKey[...]"


def test_an_exported_street_recalculates_to_the_bit(api, engineer):
    inventory = inventory_import(engineer, reversed_keys(load_case("street")))
    again = calculate(api.get("api-inventory-file", inventory.pk), builtin_edition())
    stored = api.get("api-inventory-results", inventory.pk)
    assert [site["emissions"] for site in again["sites"]] == [site["emissions"] for site in stored["sites"]]
    assert again["totals"] == stored["totals"]
