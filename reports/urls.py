from django.urls import path

from reports import api
from reports.views import air_form, documents, substances

_inventory = "inventories/<int:pk>/"
urlpatterns = [
    path(_inventory + "documents/", documents.inventory_documents, name="inventory-documents"),
    path(_inventory + "documents/sites/", documents.site_choices, name="documents-sites"),
    path(_inventory + "documents/recent/", documents.recent, name="documents-recent"),
    path(_inventory + "documents/blanks/", documents.blanks, name="documents-blanks"),
    path(_inventory + "documents/ecolog/", documents.ecolog_gaps, name="documents-ecolog"),
    path(_inventory + "summary/substances/", substances.substance_table, name="substance-table"),
    path(_inventory + "2tp/", air_form.form_page, name="form-2tp"),
    path(_inventory + "2tp/figure/", air_form.figure_sources, name="form-2tp-figure"),
    path("2tp/archive/", air_form.archive_page, name="form-2tp-archive"),
]
api_urlpatterns = [
    path("export-kinds/", api.ExportKindsApi.as_view(), name="api-export-kinds"),
    path(_inventory + "exports/", api.InventoryExportsApi.as_view(), name="api-inventory-exports"),
    path(_inventory + "ecolog-gaps/", api.EcologGapsApi.as_view(), name="api-ecolog-gaps"),
    path(_inventory + "blank-columns/", api.BlankColumnsApi.as_view(), name="api-blank-columns"),
    path(_inventory + "substance-table/", api.SubstanceTableApi.as_view(), name="api-substance-table"),
    path(_inventory + "2tp/", api.AirFormApi.as_view(), name="api-form-2tp"),
    path(_inventory + "2tp/figure/", api.AirFormFigureApi.as_view(), name="api-form-2tp-figure"),
    path("2tp/archive/", api.AirFormArchiveApi.as_view(), name="api-form-2tp-archive"),
    path("sites/<int:pk>/standing/", api.SiteStandingApi.as_view(), name="api-site-standing"),
]
