"""Tells people what happened: in the product, and by e-mail where a mail server is set."""

from collections.abc import Iterable

from django.conf import settings
from django.db.models import F, QuerySet

from inventory.accounts.models import User
from inventory.jobs.models import Job
from inventory.jobs.services import job_start
from inventory.mail.services import Delivery, letter_send, mail_postpone
from inventory.submissions.models import Notice, Submission
from inventory.web.errors import ConflictError
from methods.core.findings import shorten

MAIL = "notices-mail"
_SUBJECT_LENGTH = 150


def editors_of(organisation_id: int | None) -> QuerySet[User]:
    members = User.objects.filter(organisation=organisation_id, organisation__isnull=False, is_active=True)
    return members.filter(role__in=User.EDITING_ROLES).order_by("full_name", "username")


def other_side(actor: User, submission: Submission) -> QuerySet[User]:
    """At the regulator it is the assignee, or every reviewer while there is none."""
    if actor.organisation_id == submission.regulator_id:
        return editors_of(submission.sender_id)
    reviewers = editors_of(submission.regulator_id)
    return reviewers.filter(pk=submission.assignee_id or 0) or reviewers


def notices_send(actor: User, users: Iterable[User], text: str, url: str) -> None:
    """Who has yet to read the same words is not told again, so twenty comments make one letter."""
    told = [user for user in users if user != actor]
    same = Notice.objects.unread().filter(user__in=told, text=text, url=url)
    waiting = set(same.values_list("user", flat=True))
    notices = Notice.objects.bulk_create(
        Notice(user=user, organisation=user.organisation, text=text, url=url)
        for user in told
        if user.organisation and user.pk not in waiting
    )
    to_mail = [notice.pk for notice in notices if notice.user.email]
    if settings.EMAIL_HOST and to_mail:
        job_start(actor, MAIL, "Уведомления по почте", {"notices": to_mail}, private=True)


def notices_mail(job: Job) -> None:
    """One bad address does not hold up the other letters."""
    waiting = Notice.objects.filter(
        pk__in=job.payload["notices"], is_mailed=False, user__organisation=F("organisation")
    )
    ended = {notice.pk: _mail(notice) for notice in waiting.exclude(user__email="").select_related("user")}
    later = [pk for pk, delivery in ended.items() if delivery is Delivery.LATER]
    if later and job.user and mail_postpone(job.user, MAIL, job.payload | {"notices": later}):
        raise ConflictError("Почтовый сервер пока принял не все письма. Программа повторит отправку сама.")
    if any(delivery is not Delivery.SENT for delivery in ended.values()):
        raise ConflictError("Почтовый сервер принял не все письма. Уведомления видны в программе.")


def _mail(notice: Notice) -> Delivery:
    subject = shorten(" ".join(notice.text.split()), _SUBJECT_LENGTH)
    link = f"\n\n{settings.PUBLIC_URL}{notice.url}" if settings.PUBLIC_URL else ""
    delivery = letter_send(notice.user, subject, notice.text + link)
    if delivery is Delivery.SENT:
        Notice.objects.filter(pk=notice.pk).update(is_mailed=True)
    return delivery


def notices_read(user: User, notice_id: int | None) -> None:
    unread = Notice.objects.visible_to(user).unread()
    (unread if notice_id is None else unread.filter(pk=notice_id)).update(is_read=True)
