"""The cells that one figure is calculated from."""

from methods.explaining.expressions import Expression
from methods.explaining.trace import Trace


def cells_behind(trace: Trace, substance: str, figure: str) -> set[str]:
    start = trace["emissions"].get(substance, {}).get(figure)
    waiting: list[Expression] = [] if start is None else [["ref", start]]
    seen, found = set(), set()
    while waiting:
        expression = waiting.pop()
        if not isinstance(expression, list):
            continue
        op, *operands = expression
        if op != "ref":
            waiting += operands
        elif operands[0] not in seen:
            seen.add(operands[0])
            node = trace["nodes"][operands[0]]
            if node["kind"] == "cell":
                found.add(node["cell"])
            elif node["kind"] == "step":
                waiting.append(node["expression"])
    return found
