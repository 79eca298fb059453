"""Finds the inputs that a figure depends on behind its trace's back.

Each input is changed a little. The old trace, replayed with the new value, must give what a recalculation gives.
"""

import random
from dataclasses import replace
from functools import partial, reduce
from typing import NamedTuple

from methods.core.conditions import Conditions, conditions_of
from methods.core.declarations import declared_fields
from methods.core.fields import Model
from methods.core.inventory import header_of
from methods.core.inventory_file import Header
from methods.core.run import Run
from methods.core.sites import SoundSite, read_site
from methods.core.tables import Edition, MissingCoefficientError
from methods.explaining.expressions import evaluate, references
from methods.explaining.trace import trace_of

STEP, TOLERANCE = 1e-3, 1e-10
_FIGURES = ("gross_t", "max_g_s")


class Case(NamedTuple):
    """A site that is changed past the checks, which would refuse shares that miss 100 %."""

    sound: SoundSite
    header: Header
    edition: Edition

    def at(self, path):
        return reduce(_item, path, self)

    def figures(self, run_class=Run):
        run = run_class(Conditions(self.header, self.edition), self.sound.site)
        outcome = self.sound.scheme.calculate(self.sound.inputs, run)
        kinds = {"gross_t": outcome.gross, "max_g_s": outcome.maxima, **outcome.details}
        return {(kind, key): value for kind, figures in kinds.items() for key, value in figures.items()}


def _item(owner, key):
    return owner[key] if isinstance(owner, dict | list) else getattr(owner, key)


def _changed(owner, path, change):
    if not path:
        return change(owner)
    key, value = path[0], _changed(_item(owner, path[0]), path[1:], change)
    if isinstance(owner, list):
        return [value if index == key else item for index, item in enumerate(owner)]
    if isinstance(owner, dict):
        return {**owner, key: value}
    if isinstance(owner, Model):
        return owner.model_copy(update={key: value})
    return owner._replace(**{key: value}) if isinstance(owner, Case) else replace(owner, **{key: value})


def _fields(model, path):
    """Each field's path and declaration, with the defaults that the file leaves out."""
    for name, declared in declared_fields(type(model)).items():
        value = getattr(model, name)
        if isinstance(value, Model):
            yield from _fields(value, (*path, name))
        elif declared.kind == "list":
            for index, item in enumerate(value or ()):
                yield from _fields(item, (*path, name, index))
        elif value is not None:
            yield (*path, name), declared


def _nudged(value, draw):
    """The items of a list move by different shares, so that none can stand in for another."""
    if isinstance(value, list):
        return [_nudged(item, draw) for item in value]
    if isinstance(value, dict):
        return {key: _nudged(item, draw) for key, item in value.items()}
    if type(value) not in (int, float):
        return value
    share = STEP * draw.uniform(0.5, 1)
    return value * (1 - share) if value else share


class Replay:
    def __init__(self, case):
        self.trace = trace = trace_of(case.sound, Conditions(case.header, case.edition))
        self.operands = [set(references(node.get("expression"))) for node in trace["nodes"]]
        self.leaves = {
            index: self._path(node)
            for index, node in enumerate(trace["nodes"])
            if node["kind"] in ("input", "cell")
        }
        self.reported = {
            (n, key): figures[n] for key, figures in trace["emissions"].items() for n in _FIGURES
        }
        self.reported |= {(n, key): at for n, nodes in trace["details"].items() for key, at in nodes.items()}

    def _path(self, node):
        if node["kind"] == "cell":
            return _cell_path(self.trace["cells"][node["cell"]])
        site = ("sound",) if node["path"][0] == "inputs" else ("sound", "site")
        return (*(site if node["scope"] == "site" else ("header",)), *node["path"])

    def adopt(self, path, value):
        """An input that the scheme shows openly as `run.fixed` is known by its value."""
        for index, node in enumerate(self.trace["nodes"]):
            if node["kind"] == "fixed" and node["value"] == value:
                self.leaves[index] = path

    def follows(self, case):
        nodes = self.trace["nodes"]
        values = [node["value"] for node in nodes]
        for index, path in self.leaves.items():
            values[index] = case.at(path)
        moved = {index for index in self.leaves if values[index] != nodes[index]["value"]}
        for index, operands in enumerate(self.operands):
            if not moved.isdisjoint(operands):
                values[index] = evaluate(nodes[index]["expression"], values)
                moved.add(index)
        replayed = {key: values[node] for key, node in self.reported.items() if node is not None}
        wanted = case.figures()
        pairs = ((replayed.get(key, 0), wanted.get(key, 0)) for key in replayed | wanted)
        return all(abs(one - other) <= TOLERANCE * abs(other) for one, other in pairs)


def _cell_path(cell):
    return ("edition", "tables", cell["table"], "rows", cell["row"], "cells", cell["column"], "value")


def _only_chooses(case, path):
    """A whole number is no term, so it may move a figure only by choosing other cells."""

    def read_by(variant):
        read = []

        class Reading(Run):
            def cell(self, *key):
                read.append(key)
                return super().cell(*key)

        return variant.figures(Reading), read

    figures, cells = read_by(case)
    try:
        other_figures, other_cells = read_by(_changed(case, path, lambda n: n - 1 if n > 1 else n + 1))
    except MissingCoefficientError:
        return True
    return other_cells != cells or other_figures == figures


def lost_inputs(file, edition):
    """The names of the inputs that the trace of the file's one site does not follow."""
    conditions = conditions_of(header_of(file), edition)
    case = Case(read_site(file["sites"][0], conditions)[0], conditions.header, edition)
    replay, nudge = Replay(case), partial(_nudged, draw=random.Random(1))

    def is_followed(paths):
        def step(start):
            return reduce(lambda changed, path: _changed(changed, path, nudge), paths, start)

        once = step(case)
        if replay.follows(once):
            return True
        # An input that stood on a threshold has just chosen another branch. That branch's trace must follow it.
        beyond = Replay(once)
        beyond.adopt(paths[0], once.at(paths[0]))
        return beyond.follows(step(once))

    fields = [
        *_fields(case.sound.inputs, ("sound", "inputs")),
        *_fields(case.sound.site, ("sound", "site")),
        *_fields(case.header, ("header",)),
    ]
    found = {"the cells": is_followed([_cell_path(cell) for cell in replay.trace["cells"].values()])}
    for path, declared in fields:
        name = ".".join(map(str, path[1:]))
        if declared.kind in ("number", "monthly", "numbers", "mapping") and path[-2:] != ("site", "inputs"):
            found[name] = is_followed([path])
        elif declared.kind == "integer" and path[1] == "inputs":
            found[name] = _only_chooses(case, path)
    return [name for name, followed in found.items() if not followed]
