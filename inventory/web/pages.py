"""Helpers of page views. A page only reads: its forms and buttons write through the API."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from inventory.web.errors import ConflictError
from methods.core.builtin import builtin_edition
from methods.core.fields import Model
from methods.core.findings import InputError
from methods.core.reference import Reference
from methods.explaining.describe import describe_model

PAGE_SIZE = 50


def page_of(
    request: HttpRequest, items: "QuerySet[Any, Any] | Sequence[Any]", size: int = PAGE_SIZE
) -> Page[Any]:
    return Paginator(items, size).get_page(request.GET.get("page"))


def shows_refusal(view: Callable[[HttpRequest, int], HttpResponse]) -> Callable[..., HttpResponse]:
    """For a part of a page: where figures cannot be given yet, the reason stands in their place."""

    @wraps(view)
    def show(request: HttpRequest, pk: int) -> HttpResponse:
        try:
            return view(request, pk)
        except (InputError, ConflictError) as refusal:
            return render(request, "web/refusal.html", {"refusal": refusal})

    return show


def whole_number(text: str | None) -> int | None:
    """An id or an index from a query string."""
    return int(text) if text and text.isascii() and text.isdigit() and len(text) < 10 else None


def api_form(
    model: type[Model], url: str, submit: str, *, reference: Reference | None = None, **options: Any
) -> dict[str, Any]:
    """A form that static/js/forms.js draws from the model's declaration and sends to the API.

    value:    what it starts with.
    method:   POST unless given.
    version:  sent with the value, so that a stale edit is refused.
    seen:     send the page's fingerprint too; see static/js/seen.js.
    also:     more to send. Unlike `value`, it may change with a reload and what was typed still comes back.
    topic:    marks a comment. A form that lists this in `after` waits until it is sent or discarded.
    wrap:     send the value under this key.
    only:     the fields to show; the others are sent as they are.
    next:     where to go afterwards, with `{id}` or another field of the answer filled in; else it reloads.
    done:     the message to show then.
    readonly: show the value, and send nothing.
    """
    description = describe_model(model, reference or Reference(builtin_edition()))
    return {"description": description, "url": url, "submit": submit, **options}
