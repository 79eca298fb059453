from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.access import fetch, user_of
from inventory.sources.models import Inventory
from inventory.sources.source_grid.rows import SITES_ON_A_PAGE, listed_sites, rows_of, versions_of
from inventory.sources.source_grid.saving import sources_save
from inventory.sources.source_grid.shapes import SavedSources, SourceRow, SourcesEdit
from inventory.web.api import body, documented
from inventory.web.replies import Page


class SourcesApi(APIView):
    @documented(
        "Источники в порядке номеров участков. На странице 100 участков, и count считает участки",
        response=Page[SourceRow],
        query=["q"],
    )
    def get(self, request: Request, pk: int) -> Response:
        inventory, paginator = fetch(request, Inventory.objects, pk), PageNumberPagination()
        paginator.page_size = SITES_ON_A_PAGE
        sites = paginator.paginate_queryset(listed_sites(inventory, request.GET.get("q", "")), request)
        return paginator.get_paginated_response(rows_of(inventory, sites or []))

    @documented(
        "Изменить ячейки источников, все или ни одной; 409, если один из названных участков уже изменён",
        SourcesEdit,
        SavedSources,
    )
    def put(self, request: Request, pk: int) -> Response:
        inventory = fetch(request, Inventory.objects, pk)
        sites = sources_save(user_of(request), inventory, body(request, SourcesEdit))
        return Response({"versions": versions_of(sites), "results": rows_of(inventory, sites)})
