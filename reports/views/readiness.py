from collections.abc import Callable
from typing import Any, TypeVar

from inventory.sources.models import Inventory
from inventory.web.errors import ConflictError
from methods.core.findings import InputError

Derived = TypeVar("Derived")
NOT_READY = "Эти сведения появятся, когда будут исправлены ошибки и закончится пересчёт."


def when_ready(derive: Callable[[Inventory], Derived], context: dict[str, Any]) -> Derived | None:
    """None while the inventory has errors or stale figures. The notices above its tabs say which."""
    if context["recomputing"] or context["standing"].errors:
        return None
    try:
        return derive(context["inventory"])
    except (InputError, ConflictError):
        return None
