from django.urls import path

from inventory.substances import api, views

urlpatterns = [
    path("substances/", views.substances, name="substances"),
    path("substances/names/", views.names, name="substance-names"),
    path("substances/describe/", views.describe, name="substance-describe"),
]
api_urlpatterns = [
    path("substances/", api.SubstancesApi.as_view(), name="api-substances"),
    path("substances/own/", api.OwnSubstancesApi.as_view(), name="api-own-substances"),
    path("substances/own/one/", api.OwnSubstanceApi.as_view(), name="api-own-substance"),
    path(
        "inventories/<int:pk>/substances/questions/",
        api.SubstanceQuestionsApi.as_view(),
        name="api-substance-questions",
    ),
    path(
        "inventories/<int:pk>/substances/",
        api.InventorySubstancesApi.as_view(),
        name="api-inventory-substances",
    ),
]
