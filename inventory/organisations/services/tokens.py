from typing import Any

from django.db import transaction
from django.http import Http404
from knox.models import AuthToken

from inventory.accounts.models import User
from inventory.audit.actions import Action
from inventory.audit.services import audit_record

_ID_LENGTH = 16
_SHOWN_LENGTH = 6


def token_summary(token: AuthToken) -> dict[str, Any]:
    """The id comes from the hash, so that no part of the secret gets into an address or the audit."""
    shown = token.token_key[:_SHOWN_LENGTH]
    return {"id": token.digest[:_ID_LENGTH], "starts_with": shown, "created": token.created}


def tokens_of(user: User) -> Any:
    return AuthToken.objects.filter(user=user).order_by("-created")


@transaction.atomic
def token_create(user: User) -> dict[str, Any]:
    token, secret = AuthToken.objects.create(user)
    summary = token_summary(token)
    audit_record(user, Action.TOKEN_ISSUED, user, after={"id": summary["id"]})
    return summary | {"token": secret}


@transaction.atomic
def token_revoke(user: User, token_id: str) -> None:
    if len(token_id) != _ID_LENGTH or not tokens_of(user).filter(digest__startswith=token_id).delete()[0]:
        raise Http404("Такого токена нет")
    audit_record(user, Action.TOKEN_REVOKED, user, before={"id": token_id})
