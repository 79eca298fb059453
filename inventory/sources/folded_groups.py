"""The groups of a large site in an explanation: a list of what each gives, or one of them opened."""

from typing import Any

from django.core.paginator import Paginator

from inventory.web.pages import PAGE_SIZE
from methods.core.numbers import month_ranges
from methods.explaining.folding import fold
from methods.explaining.trace import Trace
from methods.explaining.worksheet import node_text


def folded_view(
    trace: Trace, root: int, group: int | None, month: int | None, page_number: str | None
) -> tuple[Trace, list[int], dict[str, Any]]:
    """The trace to lay out, the nodes to start from, and the template's context."""
    site, parts = fold(trace, [root])

    def shown(group: int) -> list[int]:
        """Of a maximum, only what the group gives in the site's worst month."""
        months = {node: site["nodes"][node]["mark"]["months"] for node in parts[group]}
        return [node for node, own in months.items() if not month or not own or month - 1 in own]

    def row(group: int) -> dict[str, Any]:
        figures = [_figure(site, node) for node in shown(group)]
        return {"index": group, "name": trace["groups"][group]["name"], "figures": figures}

    if list(parts.values()) == [[root]] and trace["nodes"][root]["kind"] != "part":
        [only] = parts  # the figure is one group's own, and is traced already
        return fold(trace, [root], only).trace, [root], {}
    if group is not None and group in parts:
        return fold(trace, parts[group], group).trace, parts[group], {"opened": row(group)}
    largest = {at: max((site["nodes"][node]["value"] for node in shown(at)), default=0.0) for at in parts}
    page = Paginator(sorted(parts, key=lambda at: -largest[at]), PAGE_SIZE).get_page(page_number)
    return site, [root], {"page": page, "groups": [row(at) for at in page], "absent": _name(trace, group)}


def _name(trace: Trace, group: int | None) -> str:
    return str(trace["groups"][group]["name"]) if group is not None and group < len(trace["groups"]) else ""


def _figure(trace: Trace, node: int) -> dict[str, str]:
    part = trace["nodes"][node]
    about = (trace["pollutants"].get(part["mark"]["pollutant"], ""), month_ranges(part["mark"]["months"]))
    return {"value": node_text(trace, node), "unit": part["unit"], "about": ", ".join(filter(None, about))}
