"""A program written against a release keeps working."""

import json
import re
from importlib import import_module

import pytest
from django.apps import apps

from methods.core.inventory_file import Header, Site
from methods.core.scheme import schemes
from tests.released import RELEASED, RELEASES, interface, released
from tests.released.compatibility import Schemas, broken_calls, broken_operations, lost_data

pytestmark = pytest.mark.parametrize("release", RELEASES)


def test_promised_imports_keep_their_signatures(release):
    faults = []
    for path, names in released(release, "interface")["imports"].items():
        module = import_module(path)
        for name, was in names.items():
            place = f"{path}.{name}"
            is_there = hasattr(module, name)
            faults += (
                broken_calls(was, interface.describe(getattr(module, name)), place) if is_there else [place]
            )
    assert faults == []


def test_commands_keep_their_flags(release):
    for command, old in released(release, "interface")["commands"].items():
        new = interface.arguments(command)
        assert [flag for flag in old if flag not in new] == [], command
        for flag, now in new.items():
            was = old.get(flag, now | {"required": False})
            assert (now["values"], now["default"]) == (was["values"], was["default"]), (command, flag)
            assert was["required"] or not now["required"], (command, flag)
            assert not now["choices"] or set(was["choices"] or [None]) <= set(now["choices"]), (command, flag)


def test_variables_routes_and_app_labels_stay(release):
    old = released(release, "interface")
    assert set(old["variables"]) - set(interface.variables()) == set()
    assert set(old["routes"]) - set(interface.routes()) == set()
    assert set(old["apps"]) - {app.label for app in apps.get_app_configs()} == set()


def test_the_api_takes_and_gives_all_that_it_did(release, api):
    """Where a release described itself wrongly, `errata.txt` says so: its lines are patterns of faults."""
    errata = RELEASED / release / "errata.txt"
    lines = errata.read_text(encoding="utf-8").splitlines() if errata.exists() else []
    excused = [line for line in lines if line and not line.startswith("#")]
    today = json.loads(api.client.get("/api/v1/schema/").content)
    faults = dict.fromkeys(broken_operations(released(release, "openapi"), today))
    assert "\n".join(f for f in faults if not any(re.fullmatch(line, f) for line in excused)) == ""


def test_the_inventory_file_takes_all_that_it_did(release):
    old = released(release, "file-schema") | {k: s["schema"] for k, s in released(release, "schemes").items()}
    models = {"Header": Header, "Site": Site} | {key: scheme.inputs for key, scheme in schemes().items()}
    faults = []
    for name, was in old.items():
        now = models[name].model_json_schema()
        faults += Schemas(was, now).narrowed(was, now, name)
    assert faults == []


def test_site_types_keep_their_positions_and_keys(release):
    for key, was in released(release, "schemes").items():
        old = [{name: value for name, value in kind.items() if name != "title"} for kind in was["types"]]
        assert list(lost_data(old, [vars(kind) for kind in schemes()[key].types[: len(old)]], key)) == []
