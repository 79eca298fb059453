from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.http import HttpRequest
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from inventory.accounts.models import User


def public_origin(request: HttpRequest) -> str:
    """Without PUBLIC_URL only this machine's own names are allowed as hosts, so a request cannot bring another."""
    return settings.PUBLIC_URL or request.build_absolute_uri("/").rstrip("/")


def invitation_link(request: HttpRequest, secret: str) -> str:
    return public_origin(request) + reverse("invitation", args=[secret])


def reset_link(origin: str, user: User) -> str:
    uid = urlsafe_base64_encode(str(user.pk).encode())
    return origin + reverse("password-reset-confirm", args=[uid, default_token_generator.make_token(user)])
