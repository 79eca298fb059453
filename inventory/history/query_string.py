"""What the pages and the API read from a query string."""

from django.http import Http404, HttpRequest

from inventory.accounts.access import find, user_of
from inventory.history.timeline import Run, runs_of
from inventory.history.years import comparable_with, likeliest
from inventory.sources.models import Inventory, Site
from inventory.web.pages import whole_number


def asked_site(request: HttpRequest, inventory: Inventory) -> Site | None:
    asked = request.GET.get("site")
    return find(inventory.sites.all(), whole_number(asked)) if asked else None


def asked_runs(request: HttpRequest, inventory: Inventory, site: Site | None) -> list[Run]:
    joined = request.GET.get("every_save") != "1"
    return runs_of(user_of(request), inventory, site.pk if site else None, joined=joined)


def asked_other(request: HttpRequest, inventory: Inventory) -> Inventory:
    others = comparable_with(user_of(request), inventory)
    if asked := request.GET.get("with"):
        return find(others, whole_number(asked))
    if not others:
        raise Http404("У предприятия нет другой инвентаризации")
    return likeliest(inventory, list(others))
