"""The values that a table's cell may have, as its `tables.toml` says."""

from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cache

from methods.core.builtin import layouts
from methods.core.numbers import significant

LARGEST, SMALLEST = 1e6, 1e-30


@dataclass(frozen=True)
class Range:
    low: float = 0
    high: float = LARGEST
    whole: bool = False

    def fault(self, value: float) -> str:
        if self.low <= value <= self.high and not (self.whole and value % 1):
            return f"число меньше {significant(SMALLEST)}" if 0 < abs(value) < SMALLEST else ""
        kind = "целое число" if self.whole else "число"
        return f"нужно {kind} от {significant(self.low)} до {significant(self.high)}, а указано {value:g}"


@cache
def _ranges(table: str) -> dict[str, Range]:
    """Patterns of "row:column", in the order in which they are tried."""
    layout = layouts().get(table)
    limits = {**layout.ranges, "*": layout.range} if layout else {}
    return {pattern: Range(**found) for pattern, found in limits.items()}


def cell_range(table: str, row: str, column: str) -> Range:
    fitting = (found for pattern, found in _ranges(table).items() if fnmatchcase(f"{row}:{column}", pattern))
    return next(fitting, Range())
