from typing import Any

from django.utils.translation import gettext
from knox import auth
from rest_framework.exceptions import AuthenticationFailed


class TokenAuthentication(auth.TokenAuthentication):  # type: ignore[misc]
    def authenticate_credentials(self, token: bytes) -> Any:
        """Knox crashes on bytes that are not UTF-8, and PostgreSQL on a NUL. No token has either."""
        if not (token.isascii() and token.decode().isprintable()):
            raise AuthenticationFailed(gettext("Invalid token."))
        return super().authenticate_credentials(token)
