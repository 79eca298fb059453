"""A POST with an Idempotency-Key is carried out once, and its repeats get the first reply.

The key is claimed and answered outside the view's transaction, so that no calculation holds SQLite's lock.
"""

import hashlib
import json
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from typing import Any

from django.db import Error, IntegrityError, transaction
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone
from django.utils.crypto import salted_hmac
from rest_framework.exceptions import AuthenticationFailed

from inventory.repeats.models import KeyedRequest
from inventory.web.api import JSON, MULTIPART
from inventory.web.authentication import TokenAuthentication
from inventory.web.disk import met_full_disk

KEPT_FOR = timedelta(days=1)
WAIT_SECONDS = 5.0
_POLL_SECONDS = 0.1
_SECRETS = {"token", "link"}  # shown once and stored only as hashes, so a reply with one is not kept
_PENDING = "Этот запрос уже принят и ещё выполняется. Повторите чуть позже или проверьте результат"
_REUSED = "Этот Idempotency-Key уже использован для другого запроса"
_SHOWN_ONCE = (
    "Это уже сделано, но ссылку или токен второй раз показать нельзя. Обновите страницу и получите новые"
)

# Endings that a full disk did not let us store: the fields of a reply, or None to free the key.
_unstored: dict[int, dict[str, Any] | None] = {}


class OncePerKey:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        given = request.headers.get("Idempotency-Key")
        is_keyed = given and request.method == "POST" and request.path.startswith("/api/")
        if not is_keyed or (user := _user_id(request)) is None:
            return self.get_response(request)
        _store_endings()
        key, digest = _hash(user, given), _digest(request)
        deadline = time.monotonic() + WAIT_SECONDS
        while True:
            first = KeyedRequest.objects.filter(key=key, at__gte=timezone.now() - KEPT_FOR).first()
            if first is None and (claim := _claim(key, digest)):
                return self._carry_out(request, claim)
            if first and first.digest != digest:
                return _conflict(_REUSED)
            if first and first.status:
                return HttpResponse(first.reply, JSON, first.status)
            if time.monotonic() >= deadline:
                return _conflict(_PENDING, pending=True)
            time.sleep(_POLL_SECONDS)

    def _carry_out(self, request: HttpRequest, claim: KeyedRequest) -> HttpResponse:
        """A refusal has stored nothing, so it frees the key. So does a file, which is only read."""
        response = self.get_response(request)
        if response.status_code >= 300 or response.has_header("Content-Disposition"):
            _end(claim.pk, None)
            return response
        data = getattr(response, "data", None)
        kept = _conflict(_SHOWN_ONCE) if isinstance(data, dict) and _SECRETS & data.keys() else response
        _end(claim.pk, {"status": kept.status_code, "reply": kept.content.decode()})
        return response


def _end(pk: int, reply: dict[str, Any] | None) -> None:
    """The view's answer stands even if this fails: what it has saved must not be called unsaved."""
    row = KeyedRequest.objects.filter(pk=pk)
    try:
        if reply is None:
            row.delete()
        else:
            row.update(**reply)
    except Error as fault:
        if not met_full_disk(fault):
            raise
        _unstored[pk] = reply


def _store_endings() -> None:
    """Or their keys would stay pending for a day after room is made."""
    for pk in list(_unstored):
        with suppress(KeyError):  # another thread took it
            _end(pk, _unstored.pop(pk))


def _user_id(request: HttpRequest) -> Any:
    """As the view will see it: a token comes before a session."""
    try:
        by_token = TokenAuthentication().authenticate(request)
    except AuthenticationFailed:
        return None
    return by_token[0].pk if by_token else request.user.pk


def _hash(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def _digest(request: HttpRequest) -> str:
    """The boundary of a multipart body is new in each repeat."""
    boundary = (request.content_params or {}).get("boundary", "") if request.content_type == MULTIPART else ""
    content = request.body.replace(boundary.encode(), b"") if boundary else request.body
    # A body may hold a password, which a plain hash would leave open to guessing.
    return salted_hmac(request.get_full_path(), content, algorithm="sha256").hexdigest()


def _claim(key: str, digest: str) -> KeyedRequest | None:
    try:
        with transaction.atomic():
            KeyedRequest.objects.filter(at__lt=timezone.now() - KEPT_FOR).delete()
            return KeyedRequest.objects.create(key=key, digest=digest)
    except IntegrityError:
        return None


def _conflict(detail: str, **facts: Any) -> HttpResponse:
    return JsonResponse({"detail": detail, **facts}, status=409, json_dumps_params={"ensure_ascii": False})
