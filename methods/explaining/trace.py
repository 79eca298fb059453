"""A site's trace: plain data that holds all a page or a document needs to explain its figures.

docs/architecture.md describes the format. Submissions store it, so fields may be added but not changed.
"""

from math import isclose
from typing import Any

from methods.core.conditions import Conditions
from methods.core.findings import InputError, error, errors_in
from methods.core.formulas import Formula
from methods.core.run import Run
from methods.core.scheme import PER_YEAR, Outcome, corrections_since
from methods.core.sites import SoundSite, emitted, in_site, read_site, run_scheme
from methods.core.tables import MissingCoefficientError
from methods.core.terms import LostTraceError, Term, value_of
from methods.explaining.describe import in_words
from methods.explaining.expressions import Expression, in_symbols
from methods.explaining.traced_run import Mark, TracedRun, live

Trace = dict[str, Any]


def trace_site(entry: dict[str, Any], conditions: Conditions, *, version: int | None = None) -> Trace:
    sound, findings = read_site(entry, conditions, version=version)
    if sound is None:
        raise InputError(errors_in(findings))
    try:
        return trace_of(sound, conditions)
    except InputError as refusal:
        raise InputError([in_site(finding, entry, version=version) for finding in refusal.findings]) from None


def trace_of(sound: SoundSite, conditions: Conditions) -> Trace:
    plain, errors = run_scheme(sound, Run(conditions, sound.site))
    if plain is None:
        raise InputError(errors)
    run = TracedRun(conditions, sound.site)
    try:
        outcome = sound.scheme.calculate(live(sound.inputs, ("inputs",), reference=conditions), run)
    except MissingCoefficientError as missing:
        raise InputError([error(str(missing), code="missing_coefficient")]) from None
    _check_explained(outcome, plain)
    graph = _Graph(run)
    figures = _figures(outcome, run, graph)
    return {
        **_inputs(sound, run),
        **figures,
        **_gross_shares(run),
        "nodes": graph.nodes,
        "formulas": [_in_unit(written, sound.scheme.gross_unit(sound.inputs)) for written in graph.formulas],
        "pollutants": {mark.pollutant: run.title_of(mark.pollutant) for _, mark in run.marked.values()},
        "cells": {key: term.facts for key, term in run.read_cells.items() if term.is_used},
        "notes": [*_version_notes(sound), *run.notes],
    }


def _in_unit(written: dict[str, Any], gross_unit: str) -> dict[str, Any]:
    """Shared formulas say «т/год», which is untrue of a site that is calculated for part of a year."""
    legend = [[text.replace(PER_YEAR, gross_unit) for text in line] for line in written["legend"]]
    return written | {"unit": written["unit"].replace(PER_YEAR, gross_unit), "legend": legend}


def _check_explained(traced: Outcome, plain: Outcome) -> None:
    """Finds what no term can refuse: a figure that is no term, and a dropped trace that chose another branch."""
    figures, expected = _reported(traced), _reported(plain)
    for key in figures | expected:
        figure, wanted = figures.get(key, 0.0), expected.get(key, 0.0)
        if not isclose(value_of(figure), wanted, rel_tol=1e-6, abs_tol=1e-15):
            raise LostTraceError(f"{key} is {wanted}, and its explanation gives {figure}")
        if not isinstance(figure, Term) and figure:
            raise LostTraceError(f"{key} rests on no input, cell or `run.fixed` number")


def _reported(outcome: Outcome) -> dict[str, float]:
    kinds = {"gross_t": outcome.gross, "max_g_s": outcome.maxima, **outcome.details}
    return {f"{kind} of {key}": value for kind, figures in kinds.items() for key, value in figures.items()}


def _version_notes(sound: SoundSite) -> list[str]:
    key, version = sound.scheme.key, sound.scheme.version
    corrections = " ".join(corrections_since(key, version))
    said = f"Расчёт выполнен прежней версией расчётной схемы (версия {version})."
    return (
        [f"{said} В нём не учтены позднейшие изменения: «{corrections.rstrip('.')}»."] if corrections else []
    )


def _inputs(sound: SoundSite, run: TracedRun) -> Trace:
    scheme, inputs = sound.scheme, sound.inputs
    return {
        "scheme": {
            "key": scheme.key,
            "version": scheme.version,
            "type": scheme.type_of(sound.site.inputs).label,
            "source": scheme.method.source,
            "gross_unit": scheme.gross_unit(inputs),
        },
        "working_days": [float(run.days[m]) if m in run.months else 0.0 for m in range(12)]
        if scheme.seasonal
        else None,
        "inputs": [list(pair) for pair in in_words(inputs, run.conditions)],
        "groups": [
            {
                "id": group.id,
                "name": group.name or f"Группа {index + 1}",
                "inputs": [
                    list(pair)
                    for pair in in_words(group.model_copy(update={"name": ""}), run.conditions, [inputs])
                ],
            }
            for index, group in enumerate(inputs.groups)
        ],
    }


def _figures(outcome: Outcome, run: TracedRun, graph: "_Graph") -> Trace:
    substances = emitted(outcome, run.conditions)
    for figures in (outcome.gross, outcome.maxima, *outcome.details.values()):
        for substance, value in figures.items():
            run.mark(value, None, substance)
    emissions = {
        key: {
            "gross_t": graph.node(outcome.gross.get(key, 0.0)),
            "max_g_s": graph.node(outcome.maxima.get(key, 0.0)) if outcome.has_maximum else None,
            "worst_month": outcome.worst_months.get(key),
        }
        for key in substances
    }
    tables = [
        {
            "title": title,
            "columns": list(columns),
            "rows": [[item if isinstance(item, str) else graph.node(item) for item in row] for row in rows],
        }
        for title, columns, rows in run.tables
    ]
    details = {
        name: {key: graph.node(value) for key, value in figures.items()}
        for name, figures in outcome.details.items()
    }
    return {"emissions": emissions, "details": details, "tables": tables}


def _gross_shares(run: TracedRun) -> Trace:
    by_group: dict[str, dict[str, float]] = {}
    by_period: dict[str, dict[str, float]] = {}
    for group, pollutant, period, tonnes in run.gross_shares:
        for substance, share in run.substances_of(pollutant):
            part = tonnes if share is None else tonnes * float(share)
            for shares, key in ((by_group, str(group)), (by_period, period)):
                if key:
                    row = shares.setdefault(key, {})
                    row[substance] = row.get(substance, 0.0) + part
    return {"by_group": by_group, "by_period": by_period}


class _Graph:
    """Flattens terms into a list in which a node comes after all that it refers to."""

    def __init__(self, run: TracedRun) -> None:
        self.nodes: list[dict[str, Any]] = []
        self.formulas: list[dict[str, Any]] = []
        self._marked = run.marked
        self._known: dict[int, tuple[float, int]] = {}
        self._formula_numbers: dict[tuple[Formula, object], int] = {}

    def node(self, value: float) -> int:
        if id(value) not in self._known:
            node = self._describe(value)
            # The value is kept so that its id stays its own.
            self._known[id(value)] = (value, len(self.nodes))
            self.nodes.append({**node, "value": float(value)})
        return self._known[id(value)][1]

    def _describe(self, value: float) -> dict[str, Any]:
        if not isinstance(value, Term):
            value_of(value)  # refuses what has lost its trace
            return {"kind": "fixed", "title": "нет работы, дающей выброс"}
        if value.op == "cell":
            return {"kind": "cell", "cell": value.facts["key"]}
        if value.op in ("input", "fixed"):
            return {"kind": value.op, **value.facts}
        if value.op != "step":
            raise TypeError("a reported figure must come from a declared formula")
        mark: Mark | None = self._marked[id(value)][1] if id(value) in self._marked else None
        step = {
            "kind": "step",
            "formula": self._formula(value),
            "expression": self._expression(value.args[0]),
        }
        return {**step, "mark": vars(mark)} if mark else step

    def _expression(self, value: float) -> Expression:
        if not isinstance(value, Term):
            return value
        if value.op == "symbol":
            given = self._expression(value.args[0])
            # A sum of one part prints in brackets, so that a corrected factor still reads as one symbol.
            return ["sum", given] if isinstance(given, list) and given[0] in ("*", "/") else given
        if value.op in ("input", "cell", "fixed", "step"):
            return ["ref", self.node(value)]
        return [value.op, *map(self._expression, value.args)]

    def _formula(self, step: Term) -> int:
        if step.facts not in self._formula_numbers:
            written = _written_out(step)
            if written not in self.formulas:
                self.formulas.append(written)
            self._formula_numbers[step.facts] = self.formulas.index(written)
        return self._formula_numbers[step.facts]


def _written_out(step: Term) -> dict[str, Any]:
    formula: Formula = step.facts[0]
    used: dict[Any, None] = {}
    text = in_symbols(_symbolic(step.args[0], used))
    return {
        "symbol": formula.symbol.text,
        "title": formula.symbol.title,
        "unit": formula.symbol.unit,
        "clause": formula.clause,
        "text": text,
        "legend": [list(line) for line in used],
    }


def _symbolic(value: float, used: dict[Any, None]) -> Expression:
    if not isinstance(value, Term):
        return value
    if value.op == "symbol":
        used[value.facts] = None
        return ["symbol", value.facts.text]
    if value.op in ("input", "cell", "fixed", "step"):
        raise TypeError("a formula may use only its own arguments, and may not call another formula")
    return [value.op, *(_symbolic(operand, used) for operand in value.args)]
