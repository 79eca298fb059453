from inventory.accounts.access import find, require_editor
from inventory.accounts.models import User
from inventory.jobs.models import Job
from inventory.jobs.registry import Progress, handles
from inventory.sources.models import Inventory
from inventory.submissions.inputs import NewSubmission
from inventory.submissions.services.notices import MAIL, notices_mail
from inventory.submissions.services.submitting import SUBMIT, submission_create
from methods.core.shapes import TypedDict


class Submitted(TypedDict):
    id: int


@handles(SUBMIT)
def submit(job: Job, progress: Progress) -> Submitted:
    user = require_editor(find(User.objects.all(), job.user_id))
    inventory = find(Inventory.objects.visible_to(user), job.payload["inventory"])
    given = NewSubmission.model_validate(job.payload["request"])
    since = inventory.submissions.filter(regulator=given.regulator, submitted_at__gte=job.created_at)
    by_earlier_attempt = since.last() if job.attempts > 1 else None
    submission = by_earlier_attempt or submission_create(
        user, inventory, given, job.payload["seen"], progress
    )
    return {"id": submission.pk}


@handles(MAIL)
def mail(job: Job, progress: Progress) -> None:
    notices_mail(job)
