from django.urls import path

from inventory.streets import api, views

_streets = "inventories/<int:pk>/streets/"
urlpatterns = [
    path(_streets, views.streets, name="streets"),
    path(_streets + "import/", views.network_import, name="streets-import"),
]
api_urlpatterns = [
    path(_streets, api.StreetRankingApi.as_view(), name="api-streets"),
    path(_streets + "template/", api.NetworkTemplateApi.as_view(), name="api-streets-template"),
    path(_streets + "preview/", api.NetworkPreviewApi.as_view(), name="api-streets-preview"),
    path(_streets + "import/", api.NetworkImportApi.as_view(), name="api-streets-import"),
]
