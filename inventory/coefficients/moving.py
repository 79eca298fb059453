"""Moving inventories to another edition."""

from collections.abc import Callable

from django.db.models import Q

from inventory.accounts.models import User
from inventory.sources.models import Inventory, InventoryQuerySet

# An app that closes inventories adds its condition on `Inventory` here. A bulk move leaves those alone.
closed_filters: list[Callable[[], Q]] = []


def open_inventories(user: User) -> InventoryQuerySet:
    found = Inventory.objects.visible_to(user)
    for closed in closed_filters:
        found = found.exclude(pk__in=Inventory.objects.filter(closed()).values("pk"))
    return found
