from inventory.accounts.models import User
from inventory.jobs.models import Job
from inventory.jobs.registry import Progress, handles
from inventory.organisations.services.profiles import RESET_MAIL, reset_letter_send


@handles(RESET_MAIL)
def reset_mail(job: Job, progress: Progress) -> None:
    """Only to the address that was asked for, and only while it is the account's."""
    if user := User.objects.filter(pk=job.user_id or 0, email=job.payload["email"], is_active=True).first():
        reset_letter_send(user, job.payload)
