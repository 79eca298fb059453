"""Sends a letter, and tries again later where the fault may pass."""

import logging
from datetime import timedelta
from enum import Enum, auto
from smtplib import SMTPException, SMTPRecipientsRefused, SMTPResponseException, SMTPServerDisconnected
from typing import Any

from django.core.mail import send_mail
from django.db import transaction
from django.utils import timezone

from inventory.accounts.models import User
from inventory.jobs.services import job_start
from inventory.mail.models import PostponedMail

PAUSES = [timedelta(minutes=minutes) for minutes in (1, 5, 15, 60, 180, 360, 840)]  # a day in all

logger = logging.getLogger(__name__)


class Delivery(Enum):
    SENT = auto()
    LATER = auto()
    REFUSED = auto()


def letter_send(user: User, subject: str, text: str) -> Delivery:
    try:
        send_mail(f"Выброс: {subject}", text, None, [user.email])
    except (OSError, ValueError) as fault:
        logger.warning("a letter to user %d was not sent: %r", user.pk, fault)
        return Delivery.LATER if _may_pass(fault) else Delivery.REFUSED
    return Delivery.SENT


def _may_pass(fault: Exception) -> bool:
    """Only a 5xx reply is final (RFC 5321, 4.2.1). Every SMTPException is an OSError too."""
    if isinstance(fault, SMTPRecipientsRefused):
        return all(code < 500 for code, _ in fault.recipients.values())
    if isinstance(fault, SMTPResponseException):
        return fault.smtp_code < 500
    if isinstance(fault, SMTPException):
        return isinstance(fault, SMTPServerDisconnected)
    return isinstance(fault, OSError)


def mail_postpone(user: User, kind: str, payload: dict[str, Any]) -> bool:
    """Start a job of this kind after a pause. False once the tries, which the payload counts, have run out."""
    tries = payload.get("tries", 0)
    if tries >= len(PAUSES):
        logger.error("letters of the kind %s are given up after %d tries", kind, tries + 1)
        return False
    due_at = timezone.now() + PAUSES[tries]
    PostponedMail.objects.create(user=user, kind=kind, payload=payload | {"tries": tries + 1}, due_at=due_at)
    return True


def mail_start_due() -> None:
    for mail in PostponedMail.objects.filter(due_at__lte=timezone.now()).order_by("due_at"):
        with transaction.atomic():
            if PostponedMail.objects.filter(pk=mail.pk).delete()[0]:  # or another sweeper took it
                job_start(mail.user, mail.kind, "Повторная отправка писем", mail.payload, private=True)
