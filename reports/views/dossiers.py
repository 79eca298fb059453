from typing import Any

from inventory.sources.services.results import inventory_dossier
from inventory.web.errors import ConflictError
from methods.core.dossier import Dossier
from methods.core.findings import InputError

NOT_READY = "Эти сведения появятся, когда будут исправлены ошибки и закончится пересчёт."


def current_dossier(context: dict[str, Any]) -> Dossier | None:
    """None while the inventory has errors or stale figures. The notices above its tabs say which."""
    if context["recomputing"] or context["standing"].errors:
        return None
    try:
        return inventory_dossier(context["inventory"])
    except (InputError, ConflictError):
        return None
