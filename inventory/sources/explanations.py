"""The context of `sources/explanation.html`: one figure of a trace, with all that leads to it."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

from django.http import QueryDict

from inventory.sources.figure_queries import FIGURES, GROUPS_IN_FULL, Asked
from inventory.sources.folded_groups import folded_view
from methods.core.conditions import PERIODS
from methods.core.numbers import fixed
from methods.core.paperwork import Precision
from methods.core.substances import Substance
from methods.explaining.outline import Result, TablePlace
from methods.explaining.trace import Trace
from methods.explaining.worksheet import CORRECTED_FACTORS, Section, node_text, worksheet

_RESTS = {"sum": "сумма", "max": "наибольшее из", "min": "наименьшее из"}


def explanation(
    trace: Trace,
    root: int,
    query: QueryDict,
    substances: Mapping[str, Substance],
    precision: Precision,
    checks: Mapping[str, str],
) -> dict[str, Any]:
    """`root` is the node that the query asks for. A large site shows either its own steps or those of one group."""
    asked, roots = Asked.by(query), [root]
    heading = _heading(trace, root, asked, substances, precision)
    if len(trace["groups"]) > GROUPS_IN_FULL:
        trace, roots, groups = folded_view(trace, root, asked.group, heading.get("month"), query.get("page"))
        heading |= groups
    sheet = worksheet(trace, roots)
    leaves = [{**trace["nodes"][node], "node": node} for node in sheet.leaves]
    for leaf in leaves:
        if leaf["kind"] == "cell":
            leaf |= trace["cells"][leaf["cell"]] | {"check": checks.get(leaf["cell"])}
        leaf["tip"] = _tip(trace, leaf)
    tips = {leaf["node"]: leaf["tip"] for leaf in leaves}
    anchors = {
        node: line.nodes[0] for section in sheet.sections for line in section.lines for node in line.nodes
    }
    return {
        **heading,
        "formulas": sheet.formulas,
        "sections": [
            _section(trace, section, tips, anchors, heading.get("month")) for section in sheet.sections
        ],
        "cells": [leaf for leaf in leaves if leaf["kind"] == "cell"],
        "inputs": [leaf for leaf in leaves if leaf["kind"] in ("input", "fixed")],
        "notes": [*trace["notes"], CORRECTED_FACTORS],
        "source": trace["scheme"]["source"],
    }


def _heading(
    trace: Trace, node: int, asked: Asked, substances: Mapping[str, Substance], precision: Precision
) -> dict[str, Any]:
    found = trace["nodes"][node]
    if not isinstance(asked.figure, Result):
        about = trace["formulas"][found["formula"]] if found["kind"] == "step" else found
        return {
            "title": about.get("title", ""),
            "value": node_text(trace, node),
            "unit": about.get("unit", ""),
        }
    key, figure = asked.figure
    return {
        "title": f"{substances[key].label}: {FIGURES[figure][0]}",
        "value": fixed(found["value"], getattr(precision, figure)),
        "unit": trace["scheme"]["gross_unit"] if figure == "gross_t" else FIGURES[figure][1],
        "month": trace["emissions"][key]["worst_month"] if figure == "max_g_s" else None,
        "substance": key,
        "figure": figure,
    }


def _tip(trace: Trace, leaf: dict[str, Any]) -> str:
    if leaf["kind"] == "cell":
        return f"{leaf['table_title']}: {leaf['row_title']}; {leaf['column_title']}"
    if leaf["kind"] == "part":
        return str(trace["groups"][leaf["mark"]["group"]]["name"])
    if leaf["kind"] == "rest":
        return f"{_RESTS.get(leaf['operator'], 'итог')} {leaf['count']} остальных"
    path = leaf.get("path", [])
    return (
        f"{trace['groups'][path[2]]['name']}: {leaf['title']}"
        if path[1:2] == ["groups"]
        else str(leaf["title"])
    )


def _section(
    trace: Trace, section: Section, tips: dict[int, str], anchors: dict[int, int], month: int | None
) -> dict[str, Any]:
    def token(text: str, node: int | None) -> dict[str, Any]:
        if node is None:
            return {"text": text}
        found = trace["nodes"][node]
        tip = tips.get(node) or trace["formulas"][found["formula"]]["title"]
        shown = {"text": text, "anchor": anchors.get(node, node), "kind": found["kind"], "tip": tip}
        return shown | {"group": found["mark"]["group"]} if found["kind"] == "part" else shown

    lines = [
        {
            "line": line,
            "tokens": [token(*t) for t in line.tokens],
            "worst": month and month - 1 in line.months,
        }
        for line in section.lines
    ]
    return {"title": section.title, "subtitle": section.subtitle, "lines": lines}


def gross_shares(trace: Trace, substances: Mapping[str, Substance]) -> list[dict[str, Any]]:
    """Tables of tonnes by group and by period, a row for each substance."""
    groups = [(trace["groups"][int(at)]["name"], at, tonnes) for at, tonnes in trace["by_group"].items()]
    periods = [
        (f"{PERIODS[key]} период", "", trace["by_period"][key])
        for key in PERIODS
        if key in trace["by_period"]
    ]
    return [
        {
            "title": f"{title}, {trace['scheme']['gross_unit']}",
            "columns": [name for name, _, _ in columns],
            "rows": [
                (substances[key], [(tonnes.get(key), group) for _, group, tonnes in columns])
                for key in trace["emissions"]
            ],
        }
        for title, columns in (("По группам", groups), ("По периодам", periods))
        if columns
    ]


def trace_tables(trace: Trace, part: int | None = None) -> list[dict[str, Any]]:
    """A scheme's further figures, for `sources/trace_tables.html`. `part` is the page, if they are of one."""

    def shown(item: str | int, place: TablePlace) -> dict[str, Any]:
        if isinstance(item, str):
            return {"text": item}
        query = {"node": item} if part is None else {**place._asdict(), "part": part}
        return {"text": node_text(trace, item), "query": urlencode(query)}

    return [
        {
            "title": table["title"],
            "columns": [
                (column, any(isinstance(row[at], int) for row in table["rows"]))
                for at, column in enumerate(table["columns"])
            ],
            "rows": [
                [shown(item, TablePlace(number, at, column)) for column, item in enumerate(row)]
                for at, row in enumerate(table["rows"])
            ],
        }
        for number, table in enumerate(trace["tables"])
    ]
