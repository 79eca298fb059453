"""Keeps what is slow to derive from a whole inventory, so that paging and clicking through it are quick."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import TypeVar

from inventory.sources.models import Inventory
from methods.explaining.collector import collector_paused

Derived = TypeVar("Derived")
_INVENTORIES_KEPT = 4  # in each process; the outline of 5,000 sites takes tens of megabytes


def until_changed(derive: Callable[[Inventory], Derived]) -> Callable[[Inventory], Derived]:
    """The result is shared between requests, so it must not be changed or depend on who asks."""

    @lru_cache(maxsize=_INVENTORIES_KEPT)
    def kept(inventory: Inventory, revision: object) -> Derived:
        with collector_paused():
            return derive(inventory)

    return wraps(derive)(lambda inventory: kept(inventory, inventory.revision))
