from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from inventory.accounts.access import user_of
from inventory.substances.inputs import DirectoryInput
from inventory.substances.models import Directory
from inventory.web.pages import api_form
from inventory.web.records import search_key
from methods.core.substances import LIMITS, directory
from methods.models import Edition


def substances(request: HttpRequest) -> HttpResponse:
    user, query = user_of(request), request.GET.get("q", "")
    own = Directory.objects.of(user)
    value = {"substances": own.substances}
    known = directory(Edition.objects.current().load(), DirectoryInput.model_validate(value).substances)
    found = [item for item in known.values() if search_key(query) in search_key(item.key, item.title)]
    context = {
        "query": query,
        "limits": LIMITS.values(),
        "rows": [(item, [item.limits.get(name) for name in LIMITS]) for item in found],
        "own_codes": {item["code"] for item in own.substances},
        "declared": api_form(
            DirectoryInput,
            reverse("api-own-substances"),
            "Сохранить",
            method="PUT",
            value=value,
            version=own.version,
        ),
    }
    return render(request, "substances/directory.html", context)
