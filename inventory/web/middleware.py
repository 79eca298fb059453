from collections.abc import Callable
from contextlib import suppress

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse

from inventory.web.errors import refusal
from methods.core.findings import InputError
from methods.jsonfile import check_size

POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'"
)


class _Middleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response


class ContentSecurityPolicy(_Middleware):
    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.get_response(request)
        response.setdefault("Content-Security-Policy", POLICY)
        response.setdefault("Cache-Control", "no-store")  # Back must not show a stale figure
        return response


class RefuseBadRequests(_Middleware):
    """Refuses, before any work, a body past the limit and an address that PostgreSQL could not take."""

    def __call__(self, request: HttpRequest) -> HttpResponse:
        length = 0
        with suppress(ValueError):
            length = int(request.META.get("CONTENT_LENGTH") or 0)
        try:
            if length > settings.DATA_UPLOAD_MAX_MEMORY_SIZE:
                check_size(length)
        except InputError as fault:
            return JsonResponse(refusal(fault), status=413, json_dumps_params={"ensure_ascii": False})
        if "\x00" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            return JsonResponse(refusal(InputError("В адресе недопустимый символ")), status=400)
        if "\x00" in request.COOKIES.get(settings.SESSION_COOKIE_NAME, ""):
            del request.COOKIES[settings.SESSION_COOKIE_NAME]  # no session has such a key
        return self.get_response(request)
