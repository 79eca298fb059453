from typing import Any

from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.access import fetch, find, require_editor, user_of
from inventory.enterprises import services
from inventory.enterprises.inputs import EnterpriseInput, FacilityInput
from inventory.enterprises.models import Enterprise, Facility
from inventory.web.api import body, documented, paged, versioned, versioned_body
from inventory.web.replies import Page


class EnterpriseSerializer(serializers.ModelSerializer[Enterprise]):
    class Meta:
        model = Enterprise
        fields = ["id", "version", *EnterpriseInput.model_fields]


class FacilitySerializer(serializers.ModelSerializer[Facility]):
    class Meta:
        model = Facility
        fields = ["id", "version", "enterprise", *FacilityInput.model_fields]


class EnterprisesApi(APIView):
    @documented(
        "Предприятия; deleted=1 — удалённые", response=Page[EnterpriseSerializer], query=["q", "deleted"]
    )
    def get(self, request: Request) -> Response:
        found = Enterprise.objects.visible_to(user_of(request), deleted=request.GET.get("deleted") == "1")
        return paged(request, found.matching(request.GET.get("q", "")), EnterpriseSerializer)

    @documented("Создать предприятие с первым объектом", EnterpriseInput, EnterpriseSerializer, 201)
    def post(self, request: Request) -> Response:
        user = require_editor(user_of(request))
        enterprise = services.enterprise_create(user, body(request, EnterpriseInput).model_dump())
        return Response(EnterpriseSerializer(enterprise).data, status=201)


class EnterpriseApi(APIView):
    @documented("Предприятие", response=EnterpriseSerializer)
    def get(self, request: Request, pk: int) -> Response:
        return Response(EnterpriseSerializer(fetch(request, Enterprise.objects, pk)).data)

    @documented("Изменить реквизиты; нужно поле version", versioned(EnterpriseInput), EnterpriseSerializer)
    def put(self, request: Request, pk: int) -> Response:
        enterprise = fetch(request, Enterprise.objects, pk)
        given, version = versioned_body(request, EnterpriseInput)
        enterprise = services.requisites_update(user_of(request), enterprise, given.model_dump(), version)
        return Response(EnterpriseSerializer(enterprise).data)

    @documented("Удалить предприятие в корзину", status=204)
    def delete(self, request: Request, pk: int) -> Response:
        services.record_set_deleted(user_of(request), fetch(request, Enterprise.objects, pk), deleted=True)
        return Response(status=204)


class EnterpriseCopyApi(APIView):
    @documented("Скопировать предприятие со всеми данными", response=EnterpriseSerializer, status=201)
    def post(self, request: Request, pk: int) -> Response:
        copy = services.enterprise_copy(user_of(request), fetch(request, Enterprise.objects, pk))
        return Response(EnterpriseSerializer(copy).data, status=201)


def _restored(request: Request, manager: Any, pk: int) -> Any:
    record = find(manager.visible_to(user_of(request), deleted=True), pk)
    services.record_set_deleted(require_editor(user_of(request)), record, deleted=False)
    return record


class EnterpriseRestoreApi(APIView):
    @documented("Вернуть предприятие из корзины", response=EnterpriseSerializer)
    def post(self, request: Request, pk: int) -> Response:
        return Response(EnterpriseSerializer(_restored(request, Enterprise.objects, pk)).data)


class FacilitiesApi(APIView):
    @documented("Объекты предприятия", response=Page[FacilitySerializer], query=["deleted"])
    def get(self, request: Request, pk: int) -> Response:
        found = Facility.objects.visible_to(user_of(request), deleted=request.GET.get("deleted") == "1")
        return paged(
            request, found.filter(enterprise=fetch(request, Enterprise.objects, pk)), FacilitySerializer
        )

    @documented("Добавить объект", FacilityInput, FacilitySerializer, 201)
    def post(self, request: Request, pk: int) -> Response:
        enterprise = fetch(request, Enterprise.objects, pk)
        facility = services.facility_create(
            user_of(request), enterprise, body(request, FacilityInput).model_dump()
        )
        return Response(FacilitySerializer(facility).data, status=201)


class FacilityApi(APIView):
    @documented("Объект", response=FacilitySerializer)
    def get(self, request: Request, pk: int) -> Response:
        return Response(FacilitySerializer(fetch(request, Facility.objects, pk)).data)

    @documented("Изменить объект; нужно поле version", versioned(FacilityInput), FacilitySerializer)
    def put(self, request: Request, pk: int) -> Response:
        facility = fetch(request, Facility.objects, pk)
        given, version = versioned_body(request, FacilityInput)
        facility = services.requisites_update(user_of(request), facility, given.model_dump(), version)
        return Response(FacilitySerializer(facility).data)

    @documented("Удалить объект в корзину", status=204)
    def delete(self, request: Request, pk: int) -> Response:
        services.record_set_deleted(user_of(request), fetch(request, Facility.objects, pk), deleted=True)
        return Response(status=204)


class FacilityRestoreApi(APIView):
    @documented("Вернуть объект из корзины", response=FacilitySerializer)
    def post(self, request: Request, pk: int) -> Response:
        return Response(FacilitySerializer(_restored(request, Facility.objects, pk)).data)
