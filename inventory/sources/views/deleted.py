"""The page «not found». For an organisation's own deleted record it leads to restoring it."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.defaults import page_not_found

from inventory.accounts.access import user_of
from inventory.enterprises.models import Enterprise, Facility
from inventory.sources.models import Inventory, Site

# From the inside out: the model, its field that leads to the next one, its heading and the route that restores it.
_LEVELS: tuple[tuple[Any, str, str, str], ...] = (
    (Site, "inventory", "Участок удалён", "api-site-restore"),
    (Inventory, "facility", "Инвентаризация удалена", "api-inventory-restore"),
    (Facility, "enterprise", "Объект удалён", "api-facility-restore"),
    (Enterprise, "organisation", "Предприятие удалено", "api-enterprise-restore"),
)
_LEVEL_OF_ROUTE = {"sites": 0, "inventories": 1, "enterprises": 3}


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if context := _deleted(request):
        return render(request, "sources/deleted.html", context, status=404)
    return page_not_found(request, exception)


def _deleted(request: HttpRequest) -> dict[str, Any] | None:
    """The page's record, or what holds it. Only the outermost of several deleted ones is in the bin."""
    match = request.resolver_match
    level = _LEVEL_OF_ROUTE.get(match.route.partition("/<int:pk>/")[0]) if match else None
    if match is None or level is None:
        return None
    pk = match.kwargs["pk"]
    for model, holder, heading, route in _LEVELS[level:]:
        if record := model.objects.visible_to(user_of(request), deleted=True).filter(pk=pk).first():
            return {"record": record, "heading": heading, "restore": reverse(route, args=[pk])}
        pk = model.objects.filter(pk=pk).values_list(holder, flat=True).first()
    return None
