"""Comments gathered into threads."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from inventory.submissions.models import Comment


@dataclass(frozen=True)
class Thread:
    opener: Comment
    replies: list[Comment]

    @property
    def is_addressed(self) -> bool:
        marks = [reply.mark for reply in self.replies if reply.mark]
        return marks[-1:] == [Comment.Mark.ADDRESSED]


def threads_of(openers: Iterable[Comment], until: datetime | None = None) -> list[Thread]:
    """With `until`, as they stood at that moment."""
    openers = [opener for opener in openers if until is None or opener.at <= until]
    found = Comment.objects.filter(thread__in=openers)
    replies: dict[int | None, list[Comment]] = defaultdict(list)
    for reply in found.filter(at__lte=until) if until else found:
        replies[reply.thread_id].append(reply)
    return [Thread(opener, replies[opener.pk]) for opener in openers]
