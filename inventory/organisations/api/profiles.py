from django.contrib.auth import SESSION_KEY, update_session_auth_hash
from knox.models import AuthToken
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.access import user_of
from inventory.accounts.models import User
from inventory.organisations.inputs import PasswordChange, Profile
from inventory.organisations.services import profiles, tokens
from inventory.web.api import body, documented, paged
from inventory.web.replies import Page
from methods.core.shapes import TypedDict, extending


class ProfileSerializer(serializers.ModelSerializer[User]):
    class Meta:
        model = User
        fields = ["id", "username", "full_name", "email", "organisation", "role", "is_admin"]


class TokenSerializer(serializers.Serializer[AuthToken]):
    id = serializers.CharField()
    starts_with = serializers.CharField()
    created = serializers.DateTimeField()

    def to_representation(self, instance: AuthToken) -> dict[str, str]:
        return super().to_representation(tokens.token_summary(instance))


@extending(TokenSerializer)
class IssuedToken(TypedDict):
    token: str


class ProfileApi(APIView):
    @documented("Свой профиль", response=ProfileSerializer)
    def get(self, request: Request) -> Response:
        return Response(ProfileSerializer(user_of(request)).data)

    @documented("Изменить имя и почту; для смены почты нужен пароль", Profile, ProfileSerializer)
    def put(self, request: Request) -> Response:
        profiles.profile_update(request._request, user_of(request), body(request, Profile))
        return self.get(request)


class PasswordApi(APIView):
    @documented("Сменить пароль; остальные сеансы закрываются", PasswordChange, status=204)
    def post(self, request: Request) -> Response:
        profiles.password_change(request._request, user_of(request), body(request, PasswordChange))
        if SESSION_KEY in request.session:
            update_session_auth_hash(request, user_of(request))
        return Response(status=204)


class TokensApi(APIView):
    @documented("Свои токены", response=Page[TokenSerializer])
    def get(self, request: Request) -> Response:
        return paged(request, tokens.tokens_of(user_of(request)), TokenSerializer)

    @documented("Выпустить токен; его значение (token) выдаётся один раз", response=IssuedToken, status=201)
    def post(self, request: Request) -> Response:
        return Response(tokens.token_create(user_of(request)), status=201)


class OwnTokenApi(APIView):
    @documented("Отозвать токен", status=204)
    def delete(self, request: Request, key: str) -> Response:
        tokens.token_revoke(user_of(request), key)
        return Response(status=204)
