from django.urls import path

from inventory.substances import api, views

urlpatterns = [path("substances/", views.substances, name="substances")]
api_urlpatterns = [
    path("substances/", api.SubstancesApi.as_view(), name="api-substances"),
    path("substances/own/", api.OwnSubstancesApi.as_view(), name="api-own-substances"),
    path(
        "inventories/<int:pk>/substances/",
        api.InventorySubstancesApi.as_view(),
        name="api-inventory-substances",
    ),
]
