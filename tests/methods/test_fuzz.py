"""A damaged file gives a result or a clear refusal, never another exception."""

import copy
import json
import os
import random
import re

import pytest

from methods.core.builtin import builtin_edition
from methods.core.declarations import declared_fields
from methods.core.findings import InputError
from methods.core.inventory_file import Site
from methods.core.scheme import schemes
from methods.explaining.dossier import dossier_from_file
from methods.explaining.worksheet import worksheet
from tests.methods.files import case_sites

ROUNDS = int(os.environ.get("VYBROS_FUZZ_ROUNDS", "40"))
ODD_VALUES = [
    *(None, True, False, 0, 0.0, -1, 1, 2, 13, 0.5, 1e-9, 1e-320, 1e9, 1e300, 10**400, float("nan")),
    *("", " ", "0301", "cars", "diesel", "electric", "warm", "я" * 400, "{0}"),
    *([], {}, [[]], [{}], [0, 0], [0] * 12, [1e9] * 12, {"to": 6001}, {"0301": 100}),
]


def places(value):
    keys = value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    for key in keys:
        yield value, key
        if not (isinstance(value[key], list) and len(value[key]) == 12):
            yield from places(value[key])


def mutate(file, scheme, draw):
    found = list(places(file))
    owner, key = draw.choice(found)
    odd, move = copy.deepcopy(draw.choice(ODD_VALUES)), draw.random()
    if move < 0.2:
        del owner[key]
    elif move < 0.5 and type(owner[key]) in (int, float):
        owner[key] = draw.choice([0, 1, 1e-9, 1e9])
    elif move < 0.6:
        other, other_key = draw.choice(found)
        owner[key] = copy.deepcopy(other[other_key])
    elif move < 0.8 and isinstance(owner, dict):
        model = Site if "scheme" in owner else scheme.inputs if "groups" in owner else scheme.group_model
        owner[draw.choice(list(declared_fields(model)))] = odd
    else:
        owner[key] = odd


@pytest.mark.parametrize("scheme", schemes())
def test_a_damaged_file_is_calculated_or_refused(scheme):
    draw, files, outcomes = random.Random(scheme), case_sites(scheme), set()
    for _ in range(ROUNDS):
        file = copy.deepcopy(draw.choice(files))
        del file["sites"][0]["inputs"]["groups"][2:]
        for _ in range(draw.choice([1, 1, 2])):
            mutate(file, schemes()[scheme], draw)
        outcomes.add(outcome_of(file))
    assert outcomes == {"calculated", "refused"}


def outcome_of(file):
    try:
        dossier = dossier_from_file(file, builtin_edition())
    except InputError as refusal:
        messages = [finding.message for finding in refusal.findings]
    else:
        traces = [dossier.trace(position) for position in range(len(file["sites"]))]
        json.dumps([dossier.results, traces], allow_nan=False)
        for trace in traces:
            worksheet(trace)
        return "calculated"
    assert messages
    assert all(re.search("[а-я]", message) for message in messages)
    return "refused"
