"""Logs go to stderr, a line for each request. An address may hold a token, so only its safe parts are written."""

import logging
import re
import time
from collections.abc import Callable
from typing import Any
from urllib.parse import quote

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.functional import SimpleLazyObject

_PARAMETER = re.compile(r"<(?:\w+:)?(\w+)>")

logger = logging.getLogger("inventory.requests")


def logging_at(level: str) -> dict[str, Any]:
    handler = {"class": "logging.StreamHandler", "formatter": "line", "filters": [_without_secrets]}
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"line": {"format": "%(asctime)s %(levelname)s %(name)s[%(process)d] %(message)s"}},
        "handlers": {"stderr": handler},
        "root": {"handlers": ["stderr"], "level": "WARNING"},
        "loggers": {
            "django": {"handlers": [], "level": "WARNING"},
            "django.request": {"level": "ERROR"},  # a refusal has its line already
            "inventory": {"level": level},
            "reports": {"level": level},
            "celery.apps.worker": {"level": "INFO"},
            "waitress.queue": {"level": "ERROR"},
        },
    }


class RequestLog:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        started = time.monotonic()
        response = self.get_response(request)
        milliseconds = 1000 * (time.monotonic() - started)
        who = _user_id(request), request.META.get("REMOTE_ADDR")
        what = request.method, _safe_path(request), response.status_code
        logger.info("%s %s %d %.0f ms user=%s from=%s", *what, milliseconds, *who)
        return response


def _user_id(request: HttpRequest) -> Any:
    """Only of a user who has been looked up already: the database may be down."""
    user = getattr(request, "user", None)
    if type(user) is SimpleLazyObject:
        user = getattr(request, "_cached_user", None)
    return getattr(user, "pk", None) or "-"


def _safe_path(request: HttpRequest) -> str:
    """The route with its numbers filled in. Of an address without a route, only the first part."""
    if match := request.resolver_match:
        numbers = {name: value for name, value in match.kwargs.items() if isinstance(value, int)}
        return "/" + _PARAMETER.sub(lambda found: str(numbers.get(found[1], f"<{found[1]}>")), match.route)
    first, _, rest = request.path.lstrip("/").partition("/")
    if request.path.startswith(settings.STATIC_URL) or not rest:
        return quote(request.path[:200])
    return f"/{quote(first[:200])}/..."


def _without_secrets(record: logging.LogRecord) -> bool:
    """Django names the whole path when it reports a crash or a failed CSRF check."""
    request = getattr(record, "request", None)
    if isinstance(request, HttpRequest):
        as_logged = request.path.encode("unicode_escape").decode()
        record.msg, record.args = record.getMessage().replace(as_logged, _safe_path(request)), ()
    return True
