import secrets
from datetime import timedelta
from typing import Any

from django.db import IntegrityError, transaction
from django.http import Http404
from django.utils import timezone

from inventory.accounts.access import organisation_held, require_admin
from inventory.accounts.models import Organisation, User
from inventory.audit.actions import Action
from inventory.audit.services import audit_record
from inventory.organisations.inputs import NewInvitation
from inventory.organisations.models import Invitation, digest_of
from inventory.organisations.services.members import (
    invitations_revoke,
    owned_by,
    owners_of,
)
from inventory.web.errors import ConflictError

LIFETIME = timedelta(days=7)
DEAD_LINK = "Ссылка уже использована, отозвана или устарела. Попросите новую у того, кто вас пригласил."
Issued = tuple[Invitation, str]  # with its secret, which is never seen again


def _issue(user: User, organisation: Organisation, **fields: Any) -> Issued:
    secret = secrets.token_urlsafe(32)
    invitation = Invitation.objects.create(
        organisation=organisation,
        created_by=user,
        digest=digest_of(secret),
        expires_at=timezone.now() + LIFETIME,
        **fields,
    )
    audit_record(user, Action.CREATED, invitation, after={"organisation": organisation.pk, **fields})
    return invitation, secret


@transaction.atomic
def invitation_create(user: User, given: NewInvitation) -> Issued:
    return _issue(user, owned_by(user), role=given.role, note=given.note)


@transaction.atomic
def first_owner_invite(user: User, organisation: Organisation) -> Issued:
    """An admin's only way into an organisation. One such link is open at a time, so none is left as a spare key."""
    organisation = organisation_held(organisation.pk)
    if owners_of(organisation):
        raise ConflictError("У организации уже есть владелец. Новых участников приглашает он.")
    invitations_revoke(require_admin(user), Invitation.objects.filter(organisation=organisation))
    return _issue(user, organisation, role=User.Role.OWNER, first_owner=True)


@transaction.atomic
def invitation_revoke(user: User, invitation: Invitation) -> None:
    invitations_revoke(user, Invitation.objects.filter(pk=invitation.pk))


@transaction.atomic
def invitation_accept(user: User, secret: str) -> Organisation:
    found = Invitation.objects.with_secret(secret)
    invitation = found.first()
    if invitation is None:
        raise Http404(DEAD_LINK)
    organisation = organisation_held(invitation.organisation_id)
    if (invitation.first_owner and owners_of(organisation)) or not found.update(closed_at=timezone.now()):
        raise Http404(DEAD_LINK)
    free = User.objects.filter(pk=user.pk, organisation=None)
    if not free.update(organisation=organisation, role=invitation.role):
        raise ConflictError("Вы уже состоите в организации, а состоять можно только в одной.")
    user.refresh_from_db()
    audit_record(user, Action.JOINED, user, after={"invitation": invitation.pk, "role": invitation.role})
    return organisation


@transaction.atomic
def invitation_sign_up(newcomer: User, secret: str) -> None:
    """`newcomer` is not saved yet. No account is left behind if the link turns out to be dead."""
    try:
        newcomer.save()
    except IntegrityError:
        raise ConflictError("Это имя пользователя только что заняли. Выберите другое.") from None
    invitation_accept(newcomer, secret)
