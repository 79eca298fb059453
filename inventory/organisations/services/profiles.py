"""A user's own account. Saves name their fields, so that none can undo a removal made at the same moment."""

from datetime import timedelta
from typing import Any

from axes.utils import reset as reset_lockout
from django.contrib.auth import authenticate
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.utils import timezone

from inventory.accounts.models import User
from inventory.audit.actions import Action
from inventory.audit.models import AuditRow
from inventory.audit.services import audit_record
from inventory.mail.models import PostponedMail
from inventory.mail.services import Delivery, letter_send, mail_postpone
from inventory.organisations.inputs import PasswordChange, Profile
from inventory.organisations.links import reset_link
from inventory.organisations.services.tokens import tokens_of
from methods.core.fields import Model
from methods.core.findings import InputError, error, placed

MAIL_PAUSE = timedelta(minutes=5)
RESET_MAIL = "reset-mail"


def _confirm_password(request: HttpRequest, user: User, password: str, model: type[Model]) -> None:
    """A wrong guess counts as a failed sign-in. Call it outside a transaction, which would undo the count."""
    if not password or authenticate(request, username=user.username, password=password) is None:
        message = "неверный пароль" if password else "введите свой пароль"
        raise InputError(placed([error(message, "password")], model))


def profile_of(user: User) -> dict[str, str]:
    return {"full_name": user.full_name, "email": user.email}


def profile_update(request: HttpRequest, user: User, given: Profile) -> None:
    """Whoever sets the address can reset the password, so a session or a token alone may not set it."""
    if given.email != user.email:
        _confirm_password(request, user, given.password, Profile)
    before = profile_of(user)
    user.full_name, user.email = given.full_name.strip(), given.email
    if profile_of(user) != before:
        with transaction.atomic():
            user.save(update_fields=list(before))
            audit_record(user, Action.EDITED, user, before, profile_of(user))


def password_change(request: HttpRequest, user: User, given: PasswordChange) -> None:
    _confirm_password(request, user, given.password, PasswordChange)
    faults = [error(message, "new_password") for message in password_faults(given.new_password, user)]
    if given.new_password != given.new_password_again:
        faults.append(error("пароли не совпадают", "new_password_again"))
    if faults:
        raise InputError(placed(faults, PasswordChange))
    _set_password(user, given.new_password, Action.PASSWORD_CHANGED)


def password_faults(password: str, user: User) -> list[str]:
    try:
        validate_password(password, user)
    except ValidationError as fault:
        return fault.messages
    return []


@transaction.atomic
def _set_password(user: User, password: str, action: Action) -> None:
    user.set_password(password)
    user.save(update_fields=["password"])
    audit_record(user, action, user)


@transaction.atomic
def password_reset(user: User, password: str) -> None:
    """The old password may be in other hands, and so may the tokens made with it."""
    _set_password(user, password, Action.PASSWORD_RESET)
    tokens_of(user).delete()
    PostponedMail.objects.filter(user=user, kind=RESET_MAIL).delete()
    reset_lockout(username=user.username)


@transaction.atomic
def reset_link_issue(origin: str, user: User) -> str:
    audit_record(None, Action.RESET_ASKED, user)
    return reset_link(origin, user)


def reset_link_mail(origin: str, user: User) -> None:
    """Only to the account's own address, and not so often as to flood it."""
    recent = AuditRow.objects.filter(action=Action.RESET_ASKED, at__gt=timezone.now() - MAIL_PAUSE)
    if recent.filter(subject="user", subject_id=str(user.pk)).exists():
        return
    with transaction.atomic():
        audit_record(None, Action.RESET_ASKED, user)
        PostponedMail.objects.filter(user=user, kind=RESET_MAIL).delete()
    reset_letter_send(user, {"origin": origin, "email": user.email})


def reset_letter_send(user: User, asked: dict[str, Any]) -> None:
    """It raises nothing: the page must answer the same whether or not the address is known."""
    context = {"username": user.username, "link": reset_link(asked["origin"], user)}
    text = render_to_string("organisations/reset_mail.txt", context)
    if letter_send(user, "сброс пароля", text) is Delivery.LATER:
        mail_postpone(user, RESET_MAIL, asked)
