from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from inventory.accounts.access import user_of
from inventory.sources.source_grid.rows import SITES_ON_A_PAGE, listed_sites, rows_of, versions_of
from inventory.sources.source_grid.shapes import SourcesEdit
from inventory.sources.views.inventories import inventory_context
from inventory.web.pages import whole_number
from methods.explaining.describe import describe_model


def inventory_sources(request: HttpRequest, pk: int) -> HttpResponse:
    """`site` opens the page that has this site, and `table` the columns of this table of order №871."""
    context = inventory_context(request, pk)
    inventory, query = context["inventory"], request.GET.get("q", "")
    sites, number = listed_sites(inventory, query), whole_number(request.GET.get("page"))
    wanted = whole_number(request.GET.get("site"))
    if number is None and wanted and wanted in (order := list(sites.values_list("pk", flat=True))):
        number = order.index(wanted) // SITES_ON_A_PAGE + 1
    page = Paginator(sites, SITES_ON_A_PAGE).get_page(number)
    config = {
        "description": describe_model(SourcesEdit, inventory.conditions),
        "url": reverse("api-sources", args=[pk]),
        "readonly": not user_of(request).can_edit,
        "versions": versions_of(list(page)),
        "results": rows_of(inventory, list(page)),
        "site": wanted,
        "table": request.GET.get("table"),
    }
    context |= {"config": config, "page": page, "query": query}
    return render(request, "sources/source_grid.html", context)
