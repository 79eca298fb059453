"""A size that is worked out and not read."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple


class Estimate(NamedTuple):
    """`sizes` are plausible, the likeliest first. It is doubtful if they differ in class, or is not firm."""

    sizes: Sequence[float]
    why: str
    is_firm: bool = True


def about(size: float, spread: float, why: str) -> Estimate:
    """A size that may be out by that share either way."""
    return Estimate([float(f"{size * factor:.3g}") for factor in (1, 1 - spread, 1 + spread)], why)


def between(points: Sequence[tuple[float, float]], at: float) -> float:
    """On the line through sorted points; beyond its ends, in proportion to the nearest."""
    for (left, low), (right, high) in pairwise(points):
        if left <= at <= right and left < right:
            return low + (high - low) * (at - left) / (right - left)
    nearest, value = points[0] if at < points[0][0] else points[-1]
    return value * at / nearest
