"""What an installation's admins do."""

from django.db import transaction

from inventory.accounts.access import find, organisation_held, require_admin
from inventory.accounts.models import Organisation, User
from inventory.audit.actions import Action
from inventory.audit.services import audit_record
from inventory.organisations.inputs import NewAdmin, NewOrganisation, OrganisationChange
from inventory.organisations.models import Invitation
from inventory.organisations.services.invitations import Issued, first_owner_invite
from inventory.organisations.services.members import invitations_revoke
from inventory.web.errors import ConflictError
from inventory.web.locks import held
from methods.core.findings import InputError, error, placed


@transaction.atomic
def organisation_create(user: User, given: NewOrganisation) -> Issued:
    organisation = Organisation.objects.create(name=given.name.strip(), kind=given.kind)
    audit_record(user, Action.CREATED, organisation, after=given.model_dump())
    return first_owner_invite(user, organisation)


@transaction.atomic
def organisation_change(user: User, organisation: Organisation, given: OrganisationChange) -> None:
    """A retired regulator keeps what it was sent, and may still decide on it."""
    require_admin(user)
    found = organisation_held(organisation.pk)
    if given.is_retired and found.kind != Organisation.Kind.REGULATOR:
        fault = error("закрыть можно только надзорный орган", "is_retired")
        raise InputError(placed([fault], OrganisationChange))
    before = {"name": found.name, "is_retired": found.is_retired}
    after = (
        before | given.model_dump(exclude_none=True) | ({"name": given.name.strip()} if given.name else {})
    )
    if after != before:
        Organisation.objects.filter(pk=found.pk).update(**after)
        audit_record(user, Action.EDITED, found, before, after)


@transaction.atomic
def admin_create(username: str, email: str, password: str) -> User:
    admin = User.objects.create_user(username, email, password, is_admin=True)
    audit_record(None, Action.CREATED, admin, after={"is_admin": True})
    return admin


def _admins_held(user: User) -> list[User]:
    """The role is read again under the lock: another admin may just have taken it away."""
    admins = list(held(User.objects.filter(is_admin=True)).order_by("pk"))
    require_admin(find(User.objects.all(), user.pk))
    return admins


def _set_admin(user: User, target: User, *, is_admin: bool) -> None:
    if User.objects.filter(pk=target.pk).exclude(is_admin=is_admin).update(is_admin=is_admin):
        audit_record(user, Action.ROLE_CHANGED, target, {"is_admin": not is_admin}, {"is_admin": is_admin})
    target.is_admin = is_admin


@transaction.atomic
def admin_grant(user: User, username: str) -> User:
    _admins_held(user)
    target = User.objects.filter(username=username.strip()).first()
    if target is None:
        raise InputError(placed([error("такого пользователя нет", "username")], NewAdmin))
    _set_admin(user, target, is_admin=True)
    return target


@transaction.atomic
def admin_revoke(user: User, admin: User) -> None:
    if _admins_held(user) == [admin]:
        raise ConflictError("Это единственный администратор. Сначала назначьте другого.")
    _set_admin(user, admin, is_admin=False)
    invitations_revoke(user, Invitation.objects.filter(created_by=admin, first_owner=True))
