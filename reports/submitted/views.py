from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from inventory.submissions.views.frame import says_if_unreadable, submission_context
from inventory.web.pages import api_form
from reports.inputs import ExportRequest


@says_if_unreadable
def submission_documents(request: HttpRequest, pk: int) -> HttpResponse:
    context = submission_context(request, pk)
    url = reverse("api-submission-exports", args=[pk])
    shown = [name for name in ExportRequest.model_fields if name not in ("kind", "sites")]
    context["declared"] = api_form(
        ExportRequest, url, "Скачать", value={"kind": "report-pdf"}, only=["kind", *shown]
    )
    return render(request, "submitted/documents.html", context)
