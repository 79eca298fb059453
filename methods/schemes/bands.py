"""Chooses a table's row or column whose key is the bound of a band."""

from collections.abc import Iterable


def first_not_exceeded(keys: Iterable[str], value: float) -> str | None:
    """Among upper bounds. None if the value is past them all."""
    return min((key for key in keys if float(value) <= float(key)), key=float, default=None)


def last_reached(keys: Iterable[str], value: float) -> str:
    """Among lower bounds, the first of which is zero."""
    return max((key for key in keys if float(value) >= float(key)), key=float)
