from django.urls import path

from reports import api, views

urlpatterns = [path("inventories/<int:pk>/documents/", views.inventory_documents, name="inventory-documents")]
api_urlpatterns = [
    path("inventories/<int:pk>/exports/", api.InventoryExportsApi.as_view(), name="api-inventory-exports"),
]
