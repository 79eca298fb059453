"""Which waiting request may start. The rules know no thread, socket or clock."""

from collections import Counter
from dataclasses import dataclass
from enum import Enum
from itertools import count

MOST_HEAVY = 2  # each takes a process


class Lane(Enum):
    LIGHT = "light"
    SLOW = "slow"  # in the web process, one for an organisation at a time
    HEAVY = "heavy"  # the same, but in a process of its own


@dataclass(frozen=True, eq=False)
class Ticket:
    """Visitors and users of no organisation are the party None."""

    party: int | None
    lane: Lane


class Lanes:
    """Not safe for threads: the dispatcher holds a lock around each call."""

    def __init__(self, threads: int) -> None:
        self._a_party = max(1, threads * 3 // 4)
        self._a_lane = {
            Lane.LIGHT: threads,
            Lane.SLOW: max(1, threads * 3 // 8),
            Lane.HEAVY: min(MOST_HEAVY, max(1, threads // 4)),
        }
        self._running: list[Ticket] = []
        self._waiting: list[Ticket] = []
        self._served: dict[tuple[int | None, Lane], int] = {}
        self._turns = count(1)

    def arrive(self, ticket: Ticket) -> bool:
        """Whether it starts now. If not, some later `leave` gives it back."""
        if not self._has_room(ticket):
            self._waiting.append(ticket)
            return False
        self._start(ticket)
        return True

    def leave(self, ticket: Ticket) -> list[Ticket]:
        """The requests that start in its place: first of the party that this lane served longest ago."""
        self._running.remove(ticket)
        started = []
        for waiting in sorted(self._waiting, key=lambda each: self._served.get((each.party, each.lane), 0)):
            if self._has_room(waiting):
                self._waiting.remove(waiting)
                self._start(waiting)
                started.append(waiting)
        return started

    def _start(self, ticket: Ticket) -> None:
        self._running.append(ticket)
        self._served[ticket.party, ticket.lane] = next(self._turns)

    def _has_room(self, ticket: Ticket) -> bool:
        own = Counter(each.lane for each in self._running if each.party == ticket.party)
        in_lane = sum(each.lane is ticket.lane for each in self._running)
        if own.total() >= self._a_party:
            return False
        return ticket.lane is Lane.LIGHT or (not own[ticket.lane] and in_lane < self._a_lane[ticket.lane])
