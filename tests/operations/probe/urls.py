from django.urls import path
from rest_framework.decorators import api_view

from inventory.jobs.api import accepted
from inventory.jobs.broker import jobs_send
from inventory.jobs.models import Job
from inventory.jobs.services import job_start


@api_view(["POST"])
def start(request, kind):
    return accepted(
        job_start(request.user, kind, kind, request.data, seconds=60 if request.data["bulk"] else 1)
    )


@api_view(["POST"])
def send_again(request, pk):
    jobs_send([Job.objects.get(pk=pk)])
    return accepted(Job.objects.get(pk=pk))


@api_view(["GET"])
def crash(request, number, token):
    raise ZeroDivisionError


api_urlpatterns = [
    path("probe/start/<kind>/", start),
    path("probe/send/<uuid:pk>/", send_again),
    path("probe/crash/<int:number>/<token>/", crash),
]
