"""Waitress, set up for a proxy in front of it, the limit on uploads and the organisations' turns."""

import json
import socket
import sys
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from waitress.channel import HTTPChannel
from waitress.server import BaseWSGIServer, MultiSocketServer, create_server
from waitress.task import ErrorTask
from waitress.utilities import RequestEntityTooLarge

from inventory.operations.disk import BodyParser, NoRoomForBody
from inventory.operations.sharing.children import Children
from inventory.operations.sharing.dispatcher import FairDispatcher, by_lane
from inventory.web.errors import refusal
from methods.core.findings import InputError
from methods.jsonfile import check_size

_CONNECTIONS = 500  # a browser keeps up to six open
# An edit gives up the interpreter's lock at each query, and by default would wait 5 ms to get it back.
_SWITCH_SECONDS = 0.0005


def web_server(host: str, port: int, threads: int) -> BaseWSGIServer | MultiSocketServer:
    sys.setswitchinterval(_SWITCH_SECONDS)
    listeners: dict[int, Any] = {}
    server = create_server(
        by_lane(get_wsgi_application(), Children()),
        listeners,
        _dispatcher=FairDispatcher(threads),
        host=host,
        port=port,
        threads=threads,
        connection_limit=_CONNECTIONS,
        asyncore_use_poll=True,
        recv_bytes=2**16,
        outbuf_overflow=2**24,  # a smaller reply needs no temporary file, so a full disk does not stop it
        max_request_body_size=settings.DATA_UPLOAD_MAX_MEMORY_SIZE,
        **_proxy_options(),
    )
    for listener in listeners.values():
        listener.channel_class = _Channel
    return server


def _proxy_options() -> dict[str, Any]:
    """The proxy's own entry in X-Forwarded-For is taken, never one that the client sent."""
    headers = "x-forwarded-for x-forwarded-proto"
    options = {"trusted_proxy": settings.TRUSTED_PROXY, "trusted_proxy_headers": headers}
    return options if settings.TRUSTED_PROXY else {}


class _TooLarge(RequestEntityTooLarge):
    def to_response(self, ident: str | None = None) -> Any:
        return f"{self.code} {self.reason}", [("Content-Type", "application/json")], self.body.encode()


class _Refusal(ErrorTask):
    """Answers an oversized body as the API answers any bad input."""

    channel: "_Channel"
    request: Any

    def execute(self) -> None:
        self.channel.is_refused = isinstance(self.request.error, RequestEntityTooLarge | NoRoomForBody)
        if isinstance(self.request.error, RequestEntityTooLarge):
            try:
                check_size(settings.DATA_UPLOAD_MAX_MEMORY_SIZE)
            except InputError as fault:
                self.request.error = _TooLarge(json.dumps(refusal(fault), ensure_ascii=False))
        super().execute()


class _Channel(HTTPChannel):
    """Most clients read no answer until they have sent everything, and closing on them would lose it.

    So the rest of a refused body is read and thrown away.
    """

    error_task_class = _Refusal
    parser_class = BodyParser
    is_refused = is_draining = False

    def send_continue(self) -> None:
        if self.request is not None and self.request.error is None:
            super().send_continue()

    def received(self, data: bytes) -> bool:
        return not self.is_draining and super().received(data)

    def handle_close(self) -> None:
        if self.is_refused and not self.is_draining and self.socket is not None:
            with suppress(OSError):
                self.socket.shutdown(socket.SHUT_WR)
                self.is_draining, self.will_close = True, False
                return
        super().handle_close()
