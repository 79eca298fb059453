"""Comments gathered into threads."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from itertools import takewhile

from inventory.audit.models import AuditRow
from inventory.submissions.models import Comment


@dataclass(frozen=True)
class Thread:
    """`is_confirmed`: the regulator itself has marked it as addressed since it was last opened."""

    opener: Comment
    replies: list[Comment]
    is_confirmed: bool = False

    @property
    def is_addressed(self) -> bool:
        return bool(_standing_marks(self.replies))

    @property
    def is_claimed(self) -> bool:
        """A regulator's comment that only the consultancy calls addressed."""
        return self.opener.submission_id is not None and self.is_addressed and not self.is_confirmed


def _standing_marks(replies: list[Comment]) -> list[Comment]:
    marks = (reply for reply in reversed(replies) if reply.mark)
    return list(takewhile(lambda reply: reply.mark == Comment.Mark.ADDRESSED, marks))


def _by_regulator(marks: list[Comment]) -> set[Comment]:
    """The audit row knows whom the author worked for then; their account knows only today's."""
    rows = AuditRow.objects.filter(subject="comment", subject_id__in=[str(mark.pk) for mark in marks])
    sides = dict(rows.values_list("subject_id", "organisation_id"))
    return {m for m in marks if m.submission and sides.get(str(m.pk)) == m.submission.regulator_id}


def threads_of(openers: Iterable[Comment], until: datetime | None = None) -> list[Thread]:
    """With `until`, as they stood at that moment."""
    openers = [opener for opener in openers if until is None or opener.at <= until]
    found = (
        Comment.objects.filter(thread__in=openers).select_related("submission").defer("submission__tonnes")
    )
    replies: dict[int | None, list[Comment]] = defaultdict(list)
    for reply in found.filter(at__lte=until) if until else found:
        replies[reply.thread_id].append(reply)
    marks = [mark for thread in replies.values() for mark in _standing_marks(thread)]
    confirmed = {mark.thread_id for mark in _by_regulator(marks)}
    return [Thread(opener, replies[opener.pk], opener.pk in confirmed) for opener in openers]
