from django.db.models import Count, Q, QuerySet
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.access import find, require_admin, user_of
from inventory.accounts.models import Organisation, User
from inventory.organisations.api.members import IssuedInvitation, OrganisationSerializer, issued
from inventory.organisations.inputs import NewAdmin, NewOrganisation, OrganisationChange
from inventory.organisations.services import admins
from inventory.organisations.services.invitations import first_owner_invite
from inventory.web.api import body, documented, paged
from inventory.web.replies import Page
from methods.core.shapes import TypedDict, extending


class CountedOrganisationSerializer(serializers.ModelSerializer[Organisation]):
    member_count = serializers.IntegerField()
    owner_count = serializers.IntegerField()

    class Meta:
        model = Organisation
        fields = ["id", "name", "kind", "is_retired", "member_count", "owner_count"]


@extending(OrganisationSerializer)
class CreatedOrganisation(TypedDict):
    link: str


class AdminSerializer(serializers.ModelSerializer[User]):
    class Meta:
        model = User
        fields = ["id", "username", "full_name"]


def all_organisations() -> QuerySet[Organisation]:
    owners = Count("members", filter=Q(members__role=User.Role.OWNER))
    return Organisation.objects.annotate(member_count=Count("members"), owner_count=owners).order_by(
        "name", "pk"
    )


def all_admins() -> QuerySet[User]:
    return User.objects.filter(is_admin=True).order_by("username")


class OrganisationsApi(APIView):
    @documented("Все организации (для администратора)", response=Page[CountedOrganisationSerializer])
    def get(self, request: Request) -> Response:
        require_admin(user_of(request))
        return paged(request, all_organisations(), CountedOrganisationSerializer)

    @documented(
        "Создать организацию и ссылку (link) для её первого владельца",
        NewOrganisation,
        CreatedOrganisation,
        201,
    )
    def post(self, request: Request) -> Response:
        user = require_admin(user_of(request))
        invitation, secret = admins.organisation_create(user, body(request, NewOrganisation))
        link = issued(request, invitation, secret)["link"]
        return Response({**OrganisationSerializer(invitation.organisation).data, "link": link}, status=201)


class AnyOrganisationApi(APIView):
    @documented(
        "Переименовать организацию; закрыть надзорный орган для новых расчётов или открыть снова",
        OrganisationChange,
        CountedOrganisationSerializer,
    )
    def put(self, request: Request, pk: int) -> Response:
        user = require_admin(user_of(request))
        admins.organisation_change(user, find(all_organisations(), pk), body(request, OrganisationChange))
        return Response(CountedOrganisationSerializer(find(all_organisations(), pk)).data)


class FirstOwnerApi(APIView):
    @documented(
        "Новая ссылка для первого владельца; 409, если владелец уже есть",
        response=IssuedInvitation,
        status=201,
    )
    def post(self, request: Request, pk: int) -> Response:
        made = first_owner_invite(require_admin(user_of(request)), find(Organisation.objects.all(), pk))
        return Response(issued(request, *made), status=201)


class AdminsApi(APIView):
    @documented("Администраторы", response=Page[AdminSerializer])
    def get(self, request: Request) -> Response:
        require_admin(user_of(request))
        return paged(request, all_admins(), AdminSerializer)

    @documented("Назначить пользователя администратором", NewAdmin, AdminSerializer, 201)
    def post(self, request: Request) -> Response:
        admin = admins.admin_grant(require_admin(user_of(request)), body(request, NewAdmin).username)
        return Response(AdminSerializer(admin).data, status=201)


class AdminApi(APIView):
    @documented("Снять права администратора; 409, если он последний", status=204)
    def delete(self, request: Request, pk: int) -> Response:
        admins.admin_revoke(require_admin(user_of(request)), find(all_admins(), pk))
        return Response(status=204)
