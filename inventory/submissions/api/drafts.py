"""Preparing a draft for submission."""

from django.http import HttpResponse
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.access import fetch, user_of
from inventory.jobs.api import accepted
from inventory.sources.models import Inventory
from inventory.sources.services.results import results_refresh
from inventory.submissions.api.serializers import AttachmentSerializer
from inventory.submissions.checks.findings import draft_findings
from inventory.submissions.inputs import AnswerInput, SignOffInput
from inventory.submissions.models import Attachment
from inventory.submissions.replies import DraftFindings, SavedAnswer, SignOffs
from inventory.submissions.services import drafts
from inventory.web.api import FILE, OR_JOB, UPLOAD, body, documented, download, paged, uploaded
from inventory.web.replies import Page


class FindingsApi(APIView):
    @documented(
        "Все ошибки и предупреждения, с key и answer; пока идёт пересчёт — 202 и job",
        response=DraftFindings,
        also=OR_JOB,
    )
    def get(self, request: Request, pk: int) -> Response:
        inventory = fetch(request, Inventory.objects, pk)
        job = results_refresh(user_of(request), inventory)
        return accepted(job) if job else Response({"findings": draft_findings(inventory)})


class AnswerApi(APIView):
    @documented(
        "Пояснить предупреждение; пустой текст убирает пояснение",
        AnswerInput,
        status=204,
        also={200: SavedAnswer},
    )
    def put(self, request: Request, pk: int, key: str) -> Response:
        inventory, given = fetch(request, Inventory.objects, pk), body(request, AnswerInput)
        if given.fingerprint:
            seen = drafts.answer_save_seen(user_of(request), inventory, key, given.text, given.fingerprint)
            return Response({"fingerprint": seen})
        drafts.answer_save(user_of(request), inventory, key, given.text)
        return Response(status=204)


class SignOffsApi(APIView):
    @documented("Согласования коллег; holds — действует ли оно для нынешних данных", response=SignOffs)
    def get(self, request: Request, pk: int) -> Response:
        inventory = fetch(request, Inventory.objects, pk)
        current = drafts.fingerprint(inventory)
        listed = [
            {"author_name": sign_off.author_name, "at": sign_off.at, "holds": holds}
            for sign_off, holds in drafts.sign_offs_of(inventory, current)
        ]
        return Response({"fingerprint": current, "sign_offs": listed})

    @documented("Согласовать инвентаризацию в её нынешнем виде", SignOffInput, status=204)
    def post(self, request: Request, pk: int) -> Response:
        inventory = fetch(request, Inventory.objects, pk)
        drafts.sign_off_add(user_of(request), inventory, body(request, SignOffInput).fingerprint)
        return Response(status=204)


class AttachmentsApi(APIView):
    @documented("Приложения инвентаризации", response=Page[AttachmentSerializer])
    def get(self, request: Request, pk: int) -> Response:
        attachments = fetch(request, Inventory.objects, pk).attachments.defer("content")
        return paged(request, attachments, AttachmentSerializer)

    @documented(f"Приложить файл до {drafts.MAX_ATTACHMENT_MB} МБ", UPLOAD, AttachmentSerializer, 201)
    def post(self, request: Request, pk: int) -> Response:
        inventory = fetch(request, Inventory.objects, pk)
        attachment = drafts.attachment_add(user_of(request), inventory, *uploaded(request))
        return Response(AttachmentSerializer(attachment).data, status=201)


class AttachmentApi(APIView):
    @documented("Скачать приложение", response=FILE)
    def get(self, request: Request, pk: int) -> HttpResponse:
        attachment = fetch(request, Attachment.objects, pk)
        return download(bytes(attachment.content), attachment.name)

    @documented("Убрать приложение; в поданных версиях оно останется", status=204)
    def delete(self, request: Request, pk: int) -> Response:
        drafts.attachment_delete(user_of(request), fetch(request, Attachment.objects, pk))
        return Response(status=204)
