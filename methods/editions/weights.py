"""How many of a site's tonnes rest on each cell that it read."""

from collections.abc import Iterable, Sequence

from methods.core.operators import OPERATORS
from methods.explaining.expressions import Expression, evaluate
from methods.explaining.trace import Trace


def cell_weights(trace: Trace, substances: Iterable[str]) -> dict[str, float]:
    """value · ∂(tonnes)/∂(value): the tonnes that the substances gain for each 100 % that a cell gains.

    One pass from the results back. A cell that only chooses a period, or only sets a maximum, weighs nothing.
    """
    nodes = trace["nodes"]
    values, slopes = [node["value"] for node in nodes], [0.0] * len(nodes)
    for substance in substances:
        slopes[trace["emissions"][substance]["gross_t"]] += 1
    weights = dict.fromkeys(trace["cells"], 0.0)
    for index in reversed(range(len(nodes))):
        node, slope = nodes[index], slopes[index]
        if slope and node["kind"] == "cell":
            weights[node["cell"]] += slope * node["value"]
        elif slope and node["kind"] == "step":
            _pass_back(node["expression"], slope, values, slopes)
    return weights


def _pass_back(expression: Expression, slope: float, values: Sequence[float], slopes: list[float]) -> None:
    if not isinstance(expression, list):
        return
    op, *operands = expression
    if op == "ref":
        slopes[operands[0]] += slope
        return
    partials = OPERATORS[op].slopes(*[evaluate(operand, values) for operand in operands])
    for operand, partial in zip(operands, partials, strict=True):
        if partial:
            _pass_back(operand, slope * partial, values, slopes)
