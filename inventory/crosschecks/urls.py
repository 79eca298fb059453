from django.urls import path

from inventory.crosschecks import api, views

urlpatterns = [
    path("inventories/<int:pk>/claims/", views.crosscheck, name="crosscheck"),
    path(
        "inventories/<int:pk>/claims/comparison/", views.crosscheck_comparison, name="crosscheck-comparison"
    ),
]
api_urlpatterns = [
    path("inventories/<int:pk>/claims/", api.ClaimsApi.as_view(), name="api-claims"),
    path("inventories/<int:pk>/discrepancies/", api.DiscrepanciesApi.as_view(), name="api-discrepancies"),
]
