"""Answers heavy requests in child processes, which have their own interpreter's lock and give their memory back.

A child runs the same application, one request at a time. It ends when its input closes.
"""

import atexit
import io
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterable
from contextlib import suppress
from typing import IO, Any, cast

from django.conf import settings
from django.core.wsgi import get_wsgi_application

from inventory.operations.subprocesses import PYTHON, child_environment
from inventory.web.disk import DISK_FULL, last_refusal

IDLE_SECONDS = 60

Request = tuple[dict[str, str], bytes]
Answer = tuple[str, list[tuple[str, str]], bytes]


class _Child:
    def __init__(self) -> None:
        same = {"VYBROS_DATA_DIR": str(settings.DATA_DIR), "VYBROS_SECRET_KEY": settings.SECRET_KEY}
        self._process = subprocess.Popen(
            [*PYTHON, "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=child_environment() | same,
        )
        atexit.register(self.stop)

    def takes(self, request: Request) -> bool:
        """False if it had died. It has then done nothing, and another may be asked."""
        with suppress(OSError):
            _write(cast(IO[bytes], self._process.stdin), request)
        return self._read() is not None

    def answer(self) -> Answer:
        if (answer := self._read()) is None:
            raise RuntimeError(f"the process of a heavy request ended with {self._process.returncode}")
        return cast(Answer, answer)

    def _read(self) -> Any:
        with suppress(OSError, EOFError, ValueError, pickle.UnpicklingError):
            return pickle.load(cast(IO[bytes], self._process.stdout))
        self.stop()
        return None

    def stop(self) -> None:
        atexit.unregister(self.stop)
        self._process.kill()
        with suppress(OSError):
            self._process.__exit__(None, None, None)


class Children:
    """A WSGI application. The lanes limit how many call it at once, and so the number of children."""

    def __init__(self) -> None:
        self._idle: dict[_Child, threading.Timer] = {}
        self._guard = threading.Lock()

    def __call__(self, environ: dict[str, Any], respond: Any) -> Iterable[bytes]:
        plain = {name: value for name, value in environ.items() if isinstance(value, str)}
        child = self._give((plain, environ["wsgi.input"].read()))
        status, headers, content = child.answer()
        self._put_back(child)
        if status.startswith("503") and DISK_FULL.encode() in content:  # health is asked of this process
            last_refusal.at = time.monotonic()
        respond(status, headers)
        return [content]  # in one piece, so that a slow reader holds no thread

    def _give(self, request: Request) -> _Child:
        while child := self._take_idle():
            if child.takes(request):
                return child
        child = _Child()
        child.takes(request)  # if not, `answer` says so
        return child

    def _take_idle(self) -> _Child | None:
        with self._guard:
            if not self._idle:
                return None
            child, timer = self._idle.popitem()
            timer.cancel()
            return child

    def _put_back(self, child: _Child) -> None:
        with self._guard:
            self._idle[child] = timer = threading.Timer(IDLE_SECONDS, self._retire, [child])
            timer.daemon = True
            timer.start()

    def _retire(self, child: _Child) -> None:
        with self._guard:
            if self._idle.pop(child, None):
                child.stop()


def _write(pipe: IO[bytes], message: Any) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


def _answer(application: Any, plain: dict[str, str], body: bytes) -> Answer:
    head: list[Any] = []
    streams = {"wsgi.input": io.BytesIO(body), "wsgi.errors": sys.stderr}
    response = application(plain | streams, lambda status, headers: head.extend((status, headers)))
    try:
        return head[0], head[1], b"".join(response)
    finally:
        response.close()


def _serve() -> None:
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    application = get_wsgi_application()
    with suppress(EOFError, BrokenPipeError):
        while True:
            request = pickle.load(sys.stdin.buffer)
            _write(answers, "taken")
            _write(answers, _answer(application, *request))
            del request


if __name__ == "__main__":
    _serve()
