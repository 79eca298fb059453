"""An organisation and its people. Each write holds the organisation's row, so two owners act in turn."""

from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.models import Session
from django.db import transaction
from django.utils import timezone
from knox.models import AuthToken

from inventory.accounts.access import find, organisation_held, require_owner
from inventory.accounts.models import Organisation, User
from inventory.audit.actions import Action
from inventory.audit.services import audit_record
from inventory.organisations.models import Invitation, InvitationQuerySet
from inventory.submissions.services.reviewing import submissions_unassign
from inventory.web.errors import ConflictError


def owned_by(user: User) -> Organisation:
    """The user's organisation, held. The role is read again: another owner may just have taken it away."""
    organisation = organisation_held(require_owner(user).organisation_id)
    require_owner(find(organisation.members.all(), user.pk))
    return organisation


def owners_of(organisation: Organisation) -> set[int]:
    return set(organisation.members.filter(role=User.Role.OWNER).values_list("pk", flat=True))


def invitations_revoke(user: User, invitations: InvitationQuerySet) -> None:
    for invitation in invitations.open():
        if Invitation.objects.filter(pk=invitation.pk).open().update(closed_at=timezone.now()):
            audit_record(user, Action.INVITATION_REVOKED, invitation)


@transaction.atomic
def organisation_rename(user: User, name: str) -> Organisation:
    organisation = owned_by(user)
    before, organisation.name = organisation.name, name.strip()
    organisation.save(update_fields=["name"])
    audit_record(user, Action.EDITED, organisation, {"name": before}, {"name": organisation.name})
    return organisation


@transaction.atomic
def member_set_role(user: User, member: User, role: str) -> User:
    organisation = owned_by(user)
    member = find(organisation.members.all(), member.pk)
    if role != User.Role.OWNER:
        _give_up_ownership(user, organisation, member)
    if role != member.role:
        before, member.role = member.role, role
        member.save(update_fields=["role"])
        audit_record(user, Action.ROLE_CHANGED, member, {"role": before}, {"role": role})
    if not member.can_edit:
        submissions_unassign(user, member)
    return member


@transaction.atomic
def member_remove(user: User, member: User) -> None:
    """The account stays, for the history and for another invitation, but it reaches nothing."""
    organisation = owned_by(user)
    member = find(organisation.members.all(), member.pk)
    _give_up_ownership(user, organisation, member)
    audit_record(user, Action.REMOVED, member, {"organisation": organisation.pk, "role": member.role})
    User.objects.filter(pk=member.pk).update(organisation=None, role=User.Role.VIEWER)
    submissions_unassign(user, member)
    AuthToken.objects.filter(user=member).delete()
    _end_sessions(member)


def _give_up_ownership(user: User, organisation: Organisation, member: User) -> None:
    """A former owner must not come back by a link of their own making."""
    if owners_of(organisation) == {member.pk}:
        raise ConflictError("Это единственный владелец. Сначала назначьте владельцем кого-то ещё.")
    invitations_revoke(user, Invitation.objects.filter(organisation=organisation, created_by=member))


def _end_sessions(member: User) -> None:
    live = Session.objects.filter(expire_date__gt=timezone.now()).iterator()
    own = [session.pk for session in live if session.get_decoded().get(SESSION_KEY) == str(member.pk)]
    Session.objects.filter(pk__in=own).delete()
