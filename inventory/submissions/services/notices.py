"""Tells people what happened: in the product, and by e-mail where a mail server is set."""

import logging
from collections.abc import Iterable

from django.conf import settings
from django.core.mail import send_mail
from django.db.models import F, QuerySet

from inventory.accounts.models import User
from inventory.jobs.services import job_start
from inventory.submissions.models import Notice, Submission
from inventory.web.errors import ConflictError
from methods.core.findings import shorten

MAIL = "notices-mail"
_SUBJECT_LENGTH = 150

logger = logging.getLogger(__name__)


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


def notices_mail(ids: list[int]) -> None:
    """One bad address does not hold up the other letters."""
    waiting = Notice.objects.filter(pk__in=ids, is_mailed=False, user__organisation=F("organisation"))
    failed = [notice for notice in waiting.select_related("user") if not _mail(notice)]
    if failed:
        raise ConflictError("Почтовый сервер принял не все письма. Уведомления видны в программе.")


def _mail(notice: Notice) -> bool:
    subject = shorten(" ".join(notice.text.split()), _SUBJECT_LENGTH)
    link = f"\n\n{settings.PUBLIC_URL}{notice.url}" if settings.PUBLIC_URL else ""
    try:
        send_mail(f"Выброс: {subject}", notice.text + link, None, [notice.user.email])
    except (OSError, ValueError) as fault:
        logger.warning("notice %d was not mailed: %s", notice.pk, fault)
        return False
    Notice.objects.filter(pk=notice.pk).update(is_mailed=True)
    return True


def notices_read(user: User, notice_id: int | None) -> None:
    unread = Notice.objects.visible_to(user).unread()
    (unread if notice_id is None else unread.filter(pk=notice_id)).update(is_read=True)
