import json
from functools import cache
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import cache_control
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import etag

from inventory.accounts.access import fetch, require_editor, user_of
from inventory.sources.models import Inventory, Site
from inventory.substances.inputs import DirectoryInput
from inventory.substances.models import Directory
from inventory.substances.suggestions import suggestion_for
from inventory.web.pages import api_form, page_of, whole_number
from inventory.web.records import search_key
from methods.core.builtin import builtin_edition
from methods.core.reference import FETCHED, Reference, substance_options
from methods.core.substances import LIMITS, OwnSubstance, directory
from methods.models import Edition

_ON_A_PAGE = 100


def substances(request: HttpRequest) -> HttpResponse:
    user, query = user_of(request), request.GET.get("q", "")
    own = Directory.objects.of(user)
    value = {"substances": own.substances}
    known = directory(Edition.objects.current().load(), DirectoryInput.model_validate(value).substances)
    words = search_key(query).split()
    found = [item for item in known.values() if all(w in search_key(item.key, item.title) for w in words)]
    page = page_of(request, sorted(found, key=lambda item: not item.is_described), _ON_A_PAGE)
    context = {
        "query": query,
        "limits": LIMITS.values(),
        "rows": [(item, [item.limits.get(name) for name in LIMITS]) for item in page],
        "page": page,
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


def describe(request: HttpRequest) -> HttpResponse:
    """The form of one substance. Opened from a site, it also updates that site's inventory."""
    own, code = Directory.objects.of(require_editor(user_of(request))), request.GET.get("code", "")
    site_id = whole_number(request.GET.get("site"))
    site = fetch(request, Site.objects, site_id) if site_id else None
    inventory: Inventory | None = site.inventory if site else None
    copies = inventory.conditions.own_substances if inventory else ()
    copy = next((item.model_dump(exclude_none=True) for item in copies if item.code == code), {})
    saved = own.find(code) or {}
    if inventory and copy and saved and copy["title"] != saved["title"]:
        # Two substances share the code, and neither may replace the other.
        return redirect("inventory-settings", inventory.pk)
    value = (copy | saved) or _suggested(code)
    declared = api_form(
        OwnSubstance,
        reverse("api-own-substance", query={"inventory": inventory.pk} if inventory else {}),
        "Сохранить",
        method="PUT",
        value=value,
        version=own.version,
        only=[name for name in OwnSubstance.model_fields if name not in ("code", "title")],
        next=site.get_absolute_url() if site else reverse("substances", query={"q": code}),
    )
    hint = (
        f"Сведения сохранятся в справочнике организации{' и в этой инвентаризации' * bool(site)}. "
        "Строка 102 означает твёрдое вещество, остальные — газ или жидкость."
    ) + " Строку предложила программа: проверьте её." * (not saved and not copy)
    context = {"title": f"{code} {value['title']}", "parent": site, "hint": hint, "declared": declared}
    return render(request, "web/form_page.html", context)


def _suggested(code: str) -> dict[str, Any]:
    substance = directory(Edition.objects.current().load()).get(code)
    if substance is None or substance.is_described:
        raise Http404("Такого вещества нет, или оно уже описано в редакции коэффициентов")
    return {"code": code, "title": substance.title, "row_2tp": suggestion_for(substance).row_2tp}


@gzip_page
@cache_control(private=True, no_cache=True)
@etag(lambda request: builtin_edition().digest)
def names(request: HttpRequest) -> HttpResponse:
    """The options that a field's description leaves out. Every edition has them, so a browser keeps one copy."""
    return HttpResponse(_names(), content_type="application/json")


@cache
def _names() -> str:
    options = substance_options(Reference(builtin_edition())).items()
    rows = [[key, option.title, option.facts["also"]] for key, option in options if FETCHED in option.facts]
    return json.dumps(rows, ensure_ascii=False, separators=(",", ":"))
