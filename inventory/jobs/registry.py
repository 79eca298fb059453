"""Each app registers its job handlers, by kind, in its `tasks` module."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from inventory.jobs.models import Job
from inventory.web.apps import app_modules


@dataclass(frozen=True)
class Output:
    name: str
    content_type: str
    content: bytes


Progress = Callable[[float], None]
# A handler may be run again after a crash, so it must be safe to repeat. Its InputError is shown to the user.
Handler = Callable[[Job, Progress], Output | dict[str, Any] | None]

_handlers: dict[str, Handler] = {}


def handles(kind: str) -> Callable[[Handler], Handler]:
    def register(handler: Handler) -> Handler:
        if kind in _handlers:
            raise ValueError(f"the job kind {kind} is taken by a handler in {_handlers[kind].__module__}")
        _handlers[kind] = handler
        return handler

    return register


@cache
def handlers() -> dict[str, Handler]:
    list(app_modules("tasks"))
    return _handlers
