"""Waitress's pool of threads, in which a request that must wait its turn holds no thread."""

import logging
import threading
import time
from collections.abc import Callable, Iterable
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.db import close_old_connections
from waitress.channel import HTTPChannel
from waitress.task import ThreadedTaskDispatcher

from inventory.operations.sharing.lanes import Lane, Lanes, Ticket
from inventory.operations.sharing.sorting import SLOW_SECONDS, Asked, ticket_for

Application = Callable[[dict[str, Any], Any], Iterable[bytes]]

_SLOW_KEPT = 1_000
_lane = ContextVar("lane", default=Lane.LIGHT)

logger = logging.getLogger(__name__)


def by_lane(usual: Application, heavy: Application) -> Application:
    return lambda environ, respond: (heavy if _lane.get() is Lane.HEAVY else usual)(environ, respond)


@dataclass
class _Step:
    """What a thread of waitress takes."""

    service: Callable[[], None]
    cancel: Callable[[], None]


class FairDispatcher(ThreadedTaskDispatcher):
    """Sorting a request may ask the database, so a thread does it, and not the loop that reads the sockets."""

    def __init__(self, threads: int) -> None:
        super().__init__()
        self._lanes, self._guard = Lanes(threads), threading.Lock()
        self._parked: dict[Ticket, _Step] = {}
        self._slow: dict[tuple[str, str], None] = {}  # what was slow last time, the oldest first
        self.set_thread_count(threads)

    def add_task(self, task: Any) -> None:
        self._queue(_Step(lambda: self._arrive(task), task.cancel))

    def _queue(self, step: Any) -> None:
        super().add_task(step)

    def _arrive(self, channel: HTTPChannel) -> None:
        asked, ticket = self._sorted(channel.requests[0])
        step = _Step(lambda: self._serve(channel, asked, ticket), channel.cancel)
        with self._guard:
            if not self._lanes.arrive(ticket):
                self._parked[ticket] = step
                return
        step.service()

    def _sorted(self, request: Any) -> tuple[Asked | None, Ticket]:
        if request.error or request.path.startswith(settings.STATIC_URL):
            return None, Ticket(None, Lane.LIGHT)
        asked = Asked(request.command, request.path, request.headers, request.query)
        try:
            close_old_connections()
            return asked, ticket_for(asked, was_slow=(asked.method, asked.path) in self._slow)
        except Exception as fault:  # the view will meet the same fault, and knows how to answer
            logger.warning("a request could not be sorted: %s", type(fault).__name__)
            return None, Ticket(None, Lane.LIGHT)

    def _serve(self, channel: HTTPChannel, asked: Asked | None, ticket: Ticket) -> None:
        _lane.set(ticket.lane)
        started = time.thread_time()
        try:
            channel.service()
        finally:
            with self._guard:
                if asked:
                    self._note((asked.method, asked.path), time.thread_time() - started)
                steps = [self._parked.pop(each) for each in self._lanes.leave(ticket)]
            for step in steps:
                self._queue(step)

    def _note(self, address: tuple[str, str], cpu_seconds: float) -> None:
        self._slow.pop(address, None)
        if cpu_seconds > SLOW_SECONDS:
            self._slow[address] = None
        if len(self._slow) > _SLOW_KEPT:
            del self._slow[next(iter(self._slow))]
