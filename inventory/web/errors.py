"""How the API answers a refusal."""

from typing import Any

from rest_framework.exceptions import PermissionDenied
from rest_framework.response import Response

from methods.core.findings import InputError

_UNCONFIRMED = (
    "Не удалось подтвердить сеанс (CSRF). Откройте программу в другой вкладке, войдите и повторите."
)


class ConflictError(Exception):
    """The request was sound, but the object has moved on since the user saw it."""

    def __init__(self, message: str, **facts: Any) -> None:
        super().__init__(message)
        self.facts = facts


class StaleEditError(ConflictError):
    """`differences` are rows of a place, the saved value and the user's."""

    def __init__(self, version: int, saved: Any, yours: Any, differences: list[Any]) -> None:
        message = "Пока вы работали, эти данные изменил кто-то другой"
        super().__init__(message, version=version, saved=saved, yours=yours, differences=differences)


def refusal(fault: InputError) -> dict[str, Any]:
    return {"detail": str(fault), "errors": [finding.as_data() for finding in fault.findings]}


def api_error(fault: Exception, context: dict[str, Any]) -> Response | None:
    from rest_framework.views import exception_handler  # it loads the settings that name this module

    if isinstance(fault, InputError):
        return Response(refusal(fault), status=400)
    if isinstance(fault, ConflictError):
        return Response({"detail": str(fault), **fault.facts}, status=409)
    if isinstance(fault, PermissionDenied) and str(fault).startswith("CSRF Failed"):
        fault = PermissionDenied(_UNCONFIRMED)
    return exception_handler(fault, context)
