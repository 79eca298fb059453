from typing import Annotated

from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.access import user_of
from inventory.coefficients.access import edition_seen, print_seen
from inventory.coefficients.api.checks import ProposalSerializer
from inventory.coefficients.found import Found
from inventory.coefficients.inputs import Confirmation, PastedPrint, Settlement
from inventory.coefficients.models import Print
from inventory.coefficients.services import prints
from inventory.coefficients.services.checks import require_checker
from inventory.jobs.api import accepted
from inventory.web.api import JSON, UPLOAD, body, documented, paged, uploaded
from inventory.web.replies import Page, ShapedField
from methods.core.fields import About
from methods.core.shapes import TypedDict


class PrintSerializer(serializers.ModelSerializer[Print]):
    class Meta:
        model = Print
        fields = ["id", "edition", "file_name", "file_hash", "book", "at"]


class PrintDetailSerializer(PrintSerializer):
    found = ShapedField(Found)
    misprints = ShapedField(list[str])

    class Meta(PrintSerializer.Meta):
        fields = [*PrintSerializer.Meta.fields, "found", "misprints"]


class CountedCells(TypedDict):
    cells: Annotated[int, About("Сколько записей добавил этот запрос")]


class SettledDifference(TypedDict):
    proposal: ProposalSerializer | None


class EditionPrintsApi(APIView):
    @documented(
        "Сравнить редакцию с текстом методики: файлом или вставкой. В итоге задания — номер текста",
        {JSON: PastedPrint, **UPLOAD},
        status=202,
    )
    def post(self, request: Request, pk: int) -> Response:
        user, edition = require_checker(user_of(request)), edition_seen(request, pk)
        if request.FILES:
            name, content = uploaded(request)
            return accepted(prints.print_upload(user, edition, name or "без имени", content))
        return accepted(prints.print_upload(user, edition, "", body(request, PastedPrint).text.encode()))


class PrintsApi(APIView):
    @documented("Тексты методик, с которыми сравнивала ваша организация", response=Page[PrintSerializer])
    def get(self, request: Request) -> Response:
        return paged(request, Print.objects.visible_to(user_of(request)).defer("found"), PrintSerializer)


class PrintApi(APIView):
    @documented("Что найдено в тексте: таблицы, их строки и ячейки", response=PrintDetailSerializer)
    def get(self, request: Request, pk: int) -> Response:
        return Response(PrintDetailSerializer(print_seen(request, pk)).data)


class PrintConfirmApi(APIView):
    @documented("Записать совпавшие ячейки как сверенные", Confirmation, CountedCells)
    def post(self, request: Request, pk: int) -> Response:
        copy, user = print_seen(request, pk), require_checker(user_of(request))
        return Response({"cells": len(prints.print_confirm(user, copy, body(request, Confirmation)))})


class PrintSettleApi(APIView):
    @documented("Решить, где ошибка: в нашей таблице или в этой копии", Settlement, SettledDifference)
    def post(self, request: Request, pk: int) -> Response:
        copy, user = print_seen(request, pk), require_checker(user_of(request))
        proposal = prints.difference_settle(user, copy, body(request, Settlement))
        return Response({"proposal": proposal and ProposalSerializer(proposal).data})


class PrintWithdrawalApi(APIView):
    @documented("Снять все отметки, сделанные по этому тексту", response=CountedCells)
    def post(self, request: Request, pk: int) -> Response:
        return Response({"cells": len(prints.print_withdraw(user_of(request), print_seen(request, pk)))})
