"""Who is asking, and what they may reach. Each model's `visible_to(user)` decides what exists for them."""

from typing import Any, Protocol, TypeVar, cast

from django.core.exceptions import PermissionDenied
from django.db.models import Model, QuerySet
from django.http import Http404, HttpRequest
from rest_framework.permissions import SAFE_METHODS

from inventory.accounts.models import Organisation, User
from inventory.web.locks import held

Record = TypeVar("Record", bound=Model)
Found = TypeVar("Found", bound=Model, covariant=True)


class Guarded(Protocol[Found]):
    def visible_to(self, user: User) -> QuerySet[Found]: ...


def user_of(request: HttpRequest) -> User:
    return cast(User, request.user)


def find(queryset: QuerySet[Record], pk: Any) -> Record:
    found = queryset.filter(pk=pk).first()
    if found is None:
        raise Http404("Не найдено")
    return found


def fetch(request: HttpRequest, manager: Guarded[Record], pk: Any) -> Record:
    """Another organisation's object answers 404. A request that writes needs an editor too."""
    found = find(manager.visible_to(user_of(request)), pk)
    if request.method not in SAFE_METHODS:
        require_editor(user_of(request))
    return found


def organisation_held(pk: int | None) -> Organisation:
    """Locked until the transaction ends, so that its members' writes go in turn."""
    return find(held(Organisation.objects.all()), pk)


def require_editor(user: User) -> User:
    if not user.can_edit:
        raise PermissionDenied("Изменять данные могут только инженеры и владельцы организации")
    return user


def require_owner(user: User) -> User:
    if not user.is_owner:
        raise PermissionDenied("Это может только владелец организации")
    return user


def require_admin(user: User) -> User:
    if not user.is_admin:
        raise PermissionDenied("Это может только администратор")
    return user
