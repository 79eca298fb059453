from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from inventory.sources.views.inventories import inventory_context
from inventory.web.pages import api_form
from reports.inputs import ExportRequest


def inventory_documents(request: HttpRequest, pk: int) -> HttpResponse:
    context = inventory_context(request, pk)
    url = reverse("api-inventory-exports", args=[pk])
    context["declared"] = api_form(ExportRequest, url, "Скачать", value={"kind": "report-pdf"})
    return render(request, "reports/documents.html", context)
