from typing import Annotated

from django.contrib.auth import authenticate, user_logged_in
from django.db import transaction
from rest_framework.parsers import FormParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.models import User
from inventory.web.api import body, documented
from inventory.web.ties import tie
from methods.core.fields import About, Model, Text
from methods.core.findings import InputError
from methods.core.shapes import TypedDict
from methods.jsonfile import storable_text


class Credentials(Model):
    username: Annotated[Text, About("Имя пользователя")]
    password: Annotated[Text, About("Пароль")]


class SignedIn(TypedDict):
    token: str


@tie
def token_issue(user: User) -> str:
    """The secret of a new token, with its audit row."""
    raise NotImplementedError


class TokenApi(APIView):
    authentication_classes = ()
    permission_classes = ()
    parser_classes = [*APIView.parser_classes, FormParser]

    @documented("Получить токен по имени и паролю", Credentials, SignedIn)
    def post(self, request: Request) -> Response:
        given = body(request, Credentials)
        # Read as the sign-in page reads it, so that both count failures under one name.
        username = User.normalize_username(storable_text(given.username).strip())[:150]
        user = authenticate(request._request, username=username, password=given.password)
        if user is None:
            raise InputError("Неверное имя пользователя или пароль")
        with transaction.atomic():
            user_logged_in.send(type(user), request=request._request, user=user)  # it clears the failures
            return Response({"token": token_issue(user)})
