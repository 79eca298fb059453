"""The context of `sources/explanation.html`: one figure of a trace, with all that leads to it."""

from collections.abc import Mapping
from typing import Any

from django.http import Http404, QueryDict

from inventory.web.pages import whole_number
from methods.core.conditions import PERIODS
from methods.core.numbers import fixed
from methods.core.paperwork import Precision
from methods.core.substances import Substance
from methods.explaining.trace import Trace
from methods.explaining.worksheet import CORRECTED_FACTORS, Section, node_text, worksheet

FIGURES = {"gross_t": ("валовый выброс", "т/год"), "max_g_s": ("максимальный разовый выброс", "г/с")}


def explanation(
    trace: Trace,
    query: QueryDict,
    substances: Mapping[str, Substance],
    precision: Precision,
    checks: Mapping[str, str],
) -> dict[str, Any]:
    """The query names a result by `substance` and `figure`, or any figure of the trace by `node`."""
    root, heading = _asked_for(trace, query, substances, precision)
    sheet = worksheet(trace, [root])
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
        "inputs": [leaf for leaf in leaves if leaf["kind"] != "cell"],
        "notes": [*trace["notes"], CORRECTED_FACTORS],
        "source": trace["scheme"]["source"],
    }


def _asked_for(
    trace: Trace, query: QueryDict, substances: Mapping[str, Substance], precision: Precision
) -> tuple[int, dict[str, Any]]:
    node = whole_number(query.get("node"))
    if node is not None and node < len(trace["nodes"]):
        found = trace["nodes"][node]
        about = trace["formulas"][found["formula"]] if found["kind"] == "step" else found
        return node, {
            "title": about.get("title", ""),
            "value": node_text(trace, node),
            "unit": about.get("unit", ""),
        }
    key, figure = query.get("substance", ""), query.get("figure", "")
    if figure not in FIGURES or trace["emissions"].get(key, {}).get(figure) is None:
        raise Http404("Такого результата у участка нет")
    node = trace["emissions"][key][figure]
    return node, {
        "title": f"{substances[key].label}: {FIGURES[figure][0]}",
        "value": fixed(trace["nodes"][node]["value"], getattr(precision, figure)),
        "unit": trace["scheme"]["gross_unit"] if figure == "gross_t" else FIGURES[figure][1],
        "month": trace["emissions"][key]["worst_month"] if figure == "max_g_s" else None,
        "substance": key,
        "figure": figure,
    }


def _tip(trace: Trace, leaf: dict[str, Any]) -> str:
    if leaf["kind"] == "cell":
        return f"{leaf['table_title']}: {leaf['row_title']}; {leaf['column_title']}"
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
        return {"text": text, "anchor": anchors.get(node, node), "kind": found["kind"], "tip": tip}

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
    groups = [(trace["groups"][int(index)]["name"], tonnes) for index, tonnes in trace["by_group"].items()]
    periods = [
        (f"{PERIODS[key]} период", trace["by_period"][key]) for key in PERIODS if key in trace["by_period"]
    ]
    return [
        {
            "title": f"{title}, {trace['scheme']['gross_unit']}",
            "columns": [name for name, _ in columns],
            "rows": [
                (substances[key], [tonnes.get(key) for _, tonnes in columns]) for key in trace["emissions"]
            ],
        }
        for title, columns in (("По группам", groups), ("По периодам", periods))
        if columns
    ]


def trace_tables(trace: Trace) -> list[dict[str, Any]]:
    """A scheme's further figures, for `sources/trace_tables.html`."""

    def shown(item: str | int) -> dict[str, Any]:
        return (
            {"text": item} if isinstance(item, str) else {"text": node_text(trace, item), "node": str(item)}
        )

    return [
        {
            "title": table["title"],
            "columns": [
                (column, any(isinstance(row[at], int) for row in table["rows"]))
                for at, column in enumerate(table["columns"])
            ],
            "rows": [[shown(item) for item in row] for row in table["rows"]],
        }
        for table in trace["tables"]
    ]
