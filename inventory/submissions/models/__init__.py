from inventory.submissions.models.comments import Comment
from inventory.submissions.models.drafts import Answer, Attachment, SignOff
from inventory.submissions.models.notices import Notice
from inventory.submissions.models.submissions import KeptReport, Review, SnapshotPart, State, Submission

__all__ = [
    "Answer",
    "Attachment",
    "Comment",
    "KeptReport",
    "Notice",
    "Review",
    "SignOff",
    "SnapshotPart",
    "State",
    "Submission",
]
