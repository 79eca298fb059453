from django.urls import path

from inventory.sources.api import inventories as inventory_api
from inventory.sources.api import sites as site_api
from inventory.sources.api.source_grid import SourcesApi
from inventory.sources.views import clients, inventories, sites, source_grid

urlpatterns = [
    path("", clients.home, name="home"),
    path("enterprises/", clients.clients, name="clients"),
    path("enterprises/<int:pk>/", clients.enterprise, name="enterprise"),
    path("bin/", clients.recycle_bin, name="bin"),
    path("methods/", inventories.methods_page, name="methods"),
    path("inventories/<int:pk>/", inventories.inventory_sites, name="inventory"),
    path("inventories/<int:pk>/sources/", source_grid.inventory_sources, name="inventory-sources"),
    path("inventories/<int:pk>/summary/", inventories.inventory_summary, name="inventory-summary"),
    path("inventories/<int:pk>/breakdown/", inventories.inventory_breakdown, name="inventory-breakdown"),
    path("inventories/<int:pk>/settings/", inventories.inventory_settings, name="inventory-settings"),
    path("inventories/<int:pk>/outdated/", inventories.inventory_outdated, name="inventory-outdated"),
    path("inventories/<int:pk>/sites/new/", inventories.site_new, name="site-new"),
    path("sites/<int:pk>/", sites.site_editor, name="site"),
    path("sites/<int:pk>/explanation/", sites.site_explanation, name="site-explanation"),
    path("sites/<int:pk>/details/", sites.site_details, name="site-details"),
]
_inventory = "inventories/<int:pk>/"
api_urlpatterns = [
    path("calculate/", inventory_api.CalculateApi.as_view(), name="api-calculate"),
    path("schemes/", site_api.SchemesApi.as_view(), name="api-schemes"),
    path("schemes/<slug:key>/", site_api.SchemeApi.as_view(), name="api-scheme"),
    path(
        "facilities/<int:pk>/inventories/",
        inventory_api.FacilityInventoriesApi.as_view(),
        name="api-facility-inventories",
    ),
    path("inventories/", inventory_api.InventoriesApi.as_view(), name="api-inventories"),
    path("inventories/import/", inventory_api.InventoryImportApi.as_view(), name="api-inventory-import"),
    path(_inventory, inventory_api.InventoryApi.as_view(), name="api-inventory"),
    path(_inventory + "file/", inventory_api.InventoryFileApi.as_view(), name="api-inventory-file"),
    path(_inventory + "results/", inventory_api.InventoryResultsApi.as_view(), name="api-inventory-results"),
    path(
        _inventory + "recompute/",
        inventory_api.InventoryRecomputeApi.as_view(),
        name="api-inventory-recompute",
    ),
    path(
        _inventory + "outdated/", inventory_api.InventoryOutdatedApi.as_view(), name="api-inventory-outdated"
    ),
    path(_inventory + "restore/", inventory_api.InventoryRestoreApi.as_view(), name="api-inventory-restore"),
    path(_inventory + "confirm/", inventory_api.InventoryConfirmApi.as_view(), name="api-inventory-confirm"),
    path(_inventory + "copy/", inventory_api.InventoryCopyApi.as_view(), name="api-inventory-copy"),
    path(
        _inventory + "calendar/", inventory_api.InventoryCalendarApi.as_view(), name="api-inventory-calendar"
    ),
    path("earlier-factors/", site_api.EarlierFactorsApi.as_view(), name="api-earlier-factors"),
    path(_inventory + "sites/", site_api.SitesApi.as_view(), name="api-sites"),
    path(_inventory + "sources/", SourcesApi.as_view(), name="api-sources"),
    path("sites/<int:pk>/", site_api.SiteApi.as_view(), name="api-site"),
    path("sites/<int:pk>/restore/", site_api.SiteRestoreApi.as_view(), name="api-site-restore"),
    path("sites/<int:pk>/copy/", site_api.SiteCopyApi.as_view(), name="api-site-copy"),
    path("sites/<int:pk>/confirm/", site_api.SiteConfirmApi.as_view(), name="api-site-confirm"),
    path("sites/<int:pk>/main/", site_api.SiteMainApi.as_view(), name="api-site-main"),
    path("sites/<int:pk>/trace/", site_api.SiteTraceApi.as_view(), name="api-site-trace"),
]
