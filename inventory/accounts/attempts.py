"""Counts failed sign-ins without storing what was sent. A list of secret fields would miss the next one."""

from typing import Any

from axes.handlers.database import AxesDatabaseHandler
from django.http import HttpRequest, QueryDict


class _WithoutFields:
    """The request with no query and no form. Axes leaves its verdict on the request, so writes go through."""

    GET = POST = QueryDict()

    def __init__(self, request: HttpRequest) -> None:
        vars(self)["_whole"] = request

    def __getattr__(self, name: str) -> Any:
        return getattr(self._whole, name)

    def __setattr__(self, name: str, value: Any) -> None:
        setattr(self._whole, name, value)


class AttemptHandler(AxesDatabaseHandler):
    def user_login_failed(
        self, sender: Any, credentials: dict[str, Any], request: HttpRequest | None = None, **kwargs: Any
    ) -> None:
        super().user_login_failed(sender, credentials, request and _WithoutFields(request), **kwargs)
