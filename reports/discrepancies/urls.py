from django.urls import path

from reports.discrepancies.api import DiscrepanciesFileApi

api_urlpatterns = [
    path(
        "inventories/<int:pk>/discrepancies/xlsx/",
        DiscrepanciesFileApi.as_view(),
        name="api-discrepancies-file",
    )
]
