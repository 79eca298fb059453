"""Answers heavy requests in child processes, which have their own interpreter's lock and give their memory back.

A child runs the same application, one request at a time. It ends when its input closes.
"""

import atexit
import gc
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterable
from contextlib import suppress
from tempfile import SpooledTemporaryFile
from typing import IO, Any, cast

from django.conf import settings
from django.core.wsgi import get_wsgi_application

from inventory.operations.subprocesses import PYTHON, child_environment
from inventory.web.disk import DISK_FULL, last_refusal

IDLE_SECONDS = 60
_PIECE = 2**19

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

    def takes(self, environ: dict[str, Any]) -> bool:
        """False if it had died. It has then done nothing, and another may be asked."""
        pipe, body = cast(IO[bytes], self._process.stdin), environ["wsgi.input"]
        body.seek(0)  # waitress has all of it, in memory or in a file
        with suppress(OSError):
            _write(pipe, {name: value for name, value in environ.items() if isinstance(value, str)})
            while piece := body.read(_PIECE):
                _write(pipe, piece)
            _write(pipe, b"")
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
        child = self._give(environ)
        status, headers, content = child.answer()
        self._put_back(child)
        if status.startswith("503") and DISK_FULL.encode() in content:  # health is asked of this process
            last_refusal.at = time.monotonic()
        respond(status, headers)
        return [content]  # in one piece, so that a slow reader holds no thread

    def _give(self, environ: dict[str, Any]) -> _Child:
        while child := self._take_idle():
            if child.takes(environ):
                return child
        child = _Child()
        child.takes(environ)  # if not, `answer` says so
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


def _answer(application: Any, plain: dict[str, str], body: IO[bytes]) -> Answer:
    head: list[Any] = []
    streams = {"wsgi.input": body, "wsgi.errors": sys.stderr}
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
            with SpooledTemporaryFile(_PIECE) as body:
                plain = pickle.load(sys.stdin.buffer)
                while piece := pickle.load(sys.stdin.buffer):
                    body.write(piece)
                body.seek(0)
                _write(answers, "taken")
                _write(answers, _answer(application, plain, body))
            gc.collect()  # a response is in a cycle with its request, and would keep its data through the next ones


if __name__ == "__main__":
    _serve()
