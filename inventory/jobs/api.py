from typing import Any
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.jobs.models import Job
from inventory.jobs.registry import result_shape
from inventory.jobs.services import job_cancel
from inventory.web.api import Download, documented, download, paged
from inventory.web.errors import ConflictError
from inventory.web.replies import Page, ShapedField


class JobSerializer(serializers.ModelSerializer[Job]):
    result = ShapedField(result_shape)

    class Meta:
        model = Job
        fields = ["id", "title", "state", "progress", "error", "result", "file_name", "created_at"]


def accepted(job: Job) -> Response:
    """The answer to a request whose work goes on in a job."""
    return Response({"job": str(job.pk)}, status=202)


def _job(request: Request, pk: UUID) -> Job:
    job = Job.objects.visible_to(request.user).filter(pk=pk).first()
    if job is None:
        raise Http404("Не найдено")
    return job


class JobsApi(APIView):
    @documented("Задания вашей организации", response=Page[JobSerializer])
    def get(self, request: Request) -> Response:
        return paged(request, Job.objects.visible_to(request.user).filter(whole=None), JobSerializer)


class JobApi(APIView):
    @documented("Состояние задания; progress — от 0 до 1", response=JobSerializer)
    def get(self, request: Request, pk: UUID) -> Response:
        return Response(JobSerializer(_job(request, pk)).data)


class JobCancelApi(APIView):
    @documented("Отменить задание", response=JobSerializer)
    def post(self, request: Request, pk: UUID) -> Response:
        job = _job(request, pk)
        user: Any = request.user
        if job.user_id != user.pk and not user.can_edit:
            raise PermissionDenied("Чужое задание может отменить только инженер или владелец")
        job_cancel(job.whole or job)
        return Response(JobSerializer(_job(request, pk)).data)


class JobDownloadApi(APIView):
    @documented("Скачать документ, который подготовило задание", response=Download("*/*"))
    def get(self, request: Request, pk: UUID) -> HttpResponse:
        job = _job(request, pk)
        if not job.file_name:
            raise ConflictError(job.error or "Документ ещё не готов", state=job.state)
        return download(bytes(job.file.content), job.file_name, job.file.content_type)
