"""Explains one figure of a large site at the cost of calculating it, without tracing all its groups.

What it gives has a trace's fields that a page needs, and nodes of one more kind, `part`. It is never stored.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

from methods.core.conditions import Conditions
from methods.core.findings import InputError
from methods.core.scheme import Outcome
from methods.core.sites import SoundSite, emitted, run_scheme
from methods.core.terms import Term, value_of
from methods.explaining.collector import collector_paused
from methods.explaining.partial_run import EntangledError, PartialGraph, PartialRun, RecordedRun
from methods.explaining.trace import (
    Trace,
    figure_nodes,
    gross_shares,
    group_name,
    reported,
    scheme_facts,
    workings,
)


class Result(NamedTuple):
    substance: str
    figure: str


class TablePlace(NamedTuple):
    """A figure in one of the scheme's own tables."""

    table: int
    row: int
    column: int

    def among(self, tables: Sequence[Sequence[Sequence[Any]]]) -> Any:
        """Given the rows of each table. None if no figure stands there."""
        try:
            found = tables[self.table][self.row][self.column]
        except IndexError:
            return None
        return None if isinstance(found, str) else found


class Outline:
    """A site calculated on floats. It may be shared between threads. Its methods raise `EntangledError`."""

    @collector_paused()
    def __init__(self, sound: SoundSite, conditions: Conditions) -> None:
        self._sound, self._recorded = sound, RecordedRun(conditions, sound.site)
        outcome, errors = run_scheme(sound, self._recorded)
        if outcome is None:
            raise InputError(errors)
        self._outcome = outcome
        self._emitted = emitted(outcome, conditions)
        groups = [{"id": g.id, "name": group_name(g, at)} for at, g in enumerate(sound.inputs.groups)]
        self._facts: Trace = {"scheme": scheme_facts(sound), "groups": groups}

    @collector_paused()
    def figure(self, asked: Result | TablePlace, listed: Sequence[int]) -> tuple[Trace, int] | None:
        """The figure's node, in a trace of all that leads to it in the listed groups and above the groups."""
        run, outcome = self._run(listed)
        if isinstance(asked, TablePlace):
            term = asked.among(_checked_tables(run))
        else:
            kinds = {"gross_t": outcome.gross, **({"max_g_s": outcome.maxima} if outcome.has_maximum else {})}
            exists = asked.figure in kinds and asked.substance in self._emitted
            term = kinds[asked.figure].get(asked.substance, 0.0) if exists else None
        if term is None:
            return None
        graph = PartialGraph(run)
        root = graph.node(term)
        trace = self._facts | workings(self._sound, run, graph)
        parts = {node["mark"]["pollutant"] for node in graph.nodes if node["kind"] == "part"}
        trace["pollutants"] |= {key: run.title_of(key) for key in parts}
        trace["emissions"] = {key: {"worst_month": outcome.worst_months.get(key)} for key in self._emitted}
        return trace, root

    @collector_paused()
    def tables(self, listed: Sequence[int]) -> Trace:
        """Tonnes by period, and the listed groups' tonnes and rows of tables. A node has only its value."""
        run, outcome = self._run(listed)
        _checked_tables(run)
        nodes: list[dict[str, Any]] = []

        def node(figure: float) -> int:
            is_given = isinstance(figure, Term) and figure.op in ("input", "cell", "fixed")
            nodes.append({"kind": "fixed" if is_given else "part", "value": value_of(figure)})
            return len(nodes) - 1

        shares = gross_shares(run, run.gross_shares) | {"by_period": self._by_period}
        return self._facts | figure_nodes(outcome, run, node) | shares | {"nodes": nodes}

    @cached_property
    def _by_period(self) -> Any:
        run = RecordedRun(self._recorded.conditions, self._sound.site, itemised=True)
        run_scheme(self._sound, run)
        return gross_shares(run, run.gross_shares)["by_period"]

    def _run(self, listed: Sequence[int]) -> tuple[PartialRun, Outcome]:
        run = PartialRun(self._sound, self._recorded, listed)
        outcome = run.outcome()
        figures = {key: value_of(figure) for key, figure in reported(outcome).items()}
        if (figures, outcome.worst_months) != (reported(self._outcome), self._outcome.worst_months):
            raise EntangledError("the site's figures do not come from its tallies alone")
        return run, outcome


def _checked_tables(run: PartialRun) -> list[Sequence[Sequence[str | float]]]:
    """A total that the scheme adds up by itself would be that of the listed groups only."""
    known: dict[int, frozenset[int]] = {}

    def groups_under(term: object) -> frozenset[int]:
        if not isinstance(term, Term):
            return frozenset()
        if id(term) not in known:
            path = term.facts["path"] if term.op == "input" else []
            own = frozenset(path[2:3] if path[:2] == ["inputs", "groups"] else ())
            known[id(term)] = own.union(*map(groups_under, term.args))
        return known[id(term)]

    tables = [rows for _, _, rows in run.tables]
    if any(len(groups_under(item)) > 1 for rows in tables for row in rows for item in row):
        raise EntangledError("a figure in a table rests on several groups")
    return tables
