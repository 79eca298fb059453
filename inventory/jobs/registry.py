"""Each app registers its job handlers, by kind, in its `tasks` module."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, Union, get_type_hints

from inventory.jobs.models import Job
from inventory.web.discovery import app_modules


@dataclass(frozen=True)
class Output:
    name: str
    content_type: str
    content: bytes


# A long job may be paused inside this call while its worker does another, so hold no open cursor across it.
Progress = Callable[[float], None]
# A handler may be run again after a crash, so it must be safe to repeat. Its InputError is shown to the user.
Handler = Callable[[Job, Progress], Output | Mapping[str, Any] | None]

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


def result_shape() -> Any:
    """The shape of a job's `result`: whatever the handlers are annotated to return, documents aside."""
    returned = (get_type_hints(handler).get("return") for _, handler in sorted(handlers().items()))
    return Union[*(shape for shape in returned if shape is not Output), None]
