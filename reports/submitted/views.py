from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from inventory.submissions.views.frame import says_if_unreadable, submission_context
from reports.menu import MENU


@says_if_unreadable
def submission_documents(request: HttpRequest, pk: int) -> HttpResponse:
    context = submission_context(request, pk) | {"document_menu": list(MENU.values())}
    return render(request, "submitted/documents.html", context)
