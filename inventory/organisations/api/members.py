from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.access import find, require_owner, user_of
from inventory.accounts.models import Organisation, User
from inventory.organisations.inputs import Acceptance, MemberRole, NewInvitation, OrganisationName
from inventory.organisations.links import invitation_link
from inventory.organisations.models import Invitation
from inventory.organisations.services import invitations, members
from inventory.web.api import body, documented, paged
from inventory.web.replies import Page
from methods.core.shapes import TypedDict, extending


class OrganisationSerializer(serializers.ModelSerializer[Organisation]):
    class Meta:
        model = Organisation
        fields = ["id", "name", "kind"]


class MemberSerializer(serializers.ModelSerializer[User]):
    class Meta:
        model = User
        fields = ["id", "username", "full_name", "email", "role"]


class InvitationSerializer(serializers.ModelSerializer[Invitation]):
    class Meta:
        model = Invitation
        fields = ["id", "organisation", "role", "note", "expires_at"]


@extending(InvitationSerializer)
class IssuedInvitation(TypedDict):
    link: str


def issued(request: Request, invitation: Invitation, secret: str) -> dict[str, Any]:
    return {**InvitationSerializer(invitation).data, "link": invitation_link(request, secret)}


def own_organisation(user: User) -> Organisation:
    return find(Organisation.objects.all(), user.organisation_id)


def colleagues(user: User) -> QuerySet[User]:
    return own_organisation(user).members.order_by("full_name", "username")


class OwnOrganisationApi(APIView):
    @documented("Своя организация", response=OrganisationSerializer)
    def get(self, request: Request) -> Response:
        return Response(OrganisationSerializer(own_organisation(user_of(request))).data)

    @documented("Переименовать свою организацию", OrganisationName, OrganisationSerializer)
    def put(self, request: Request) -> Response:
        renamed = members.organisation_rename(user_of(request), body(request, OrganisationName).name)
        return Response(OrganisationSerializer(renamed).data)


class MembersApi(APIView):
    @documented("Участники своей организации", response=Page[MemberSerializer])
    def get(self, request: Request) -> Response:
        return paged(request, colleagues(user_of(request)), MemberSerializer)


class MemberApi(APIView):
    @documented("Сменить роль участника; 409, если это последний владелец", MemberRole, MemberSerializer)
    def put(self, request: Request, pk: int) -> Response:
        user = user_of(request)
        member = members.member_set_role(user, find(colleagues(user), pk), body(request, MemberRole).role)
        return Response(MemberSerializer(member).data)

    @documented("Исключить участника, закрыв его сеансы и токены", status=204)
    def delete(self, request: Request, pk: int) -> Response:
        members.member_remove(user_of(request), find(colleagues(user_of(request)), pk))
        return Response(status=204)


class InvitationsApi(APIView):
    @documented("Действующие приглашения, которыми вы распоряжаетесь", response=Page[InvitationSerializer])
    def get(self, request: Request) -> Response:
        user = user_of(request)
        found = Invitation.objects.visible_to(user if user.is_admin else require_owner(user))
        return paged(request, found, InvitationSerializer)

    @documented("Пригласить участника; ссылка (link) выдаётся один раз", NewInvitation, IssuedInvitation, 201)
    def post(self, request: Request) -> Response:
        made = invitations.invitation_create(user_of(request), body(request, NewInvitation))
        return Response(issued(request, *made), status=201)


class InvitationApi(APIView):
    @documented("Отозвать приглашение", status=204)
    def delete(self, request: Request, pk: int) -> Response:
        user = user_of(request)
        invitations.invitation_revoke(user, find(Invitation.objects.visible_to(user), pk))
        return Response(status=204)


class InvitationAcceptApi(APIView):
    @documented("Вступить в организацию по приглашению", Acceptance, OrganisationSerializer)
    def post(self, request: Request) -> Response:
        joined = invitations.invitation_accept(user_of(request), body(request, Acceptance).secret)
        return Response(OrganisationSerializer(joined).data)
