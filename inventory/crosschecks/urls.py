from django.urls import path

from inventory.crosschecks import api, views

urlpatterns = [
    path("inventories/<int:pk>/claims/", views.crosscheck, name="crosscheck"),
    path(
        "inventories/<int:pk>/claims/comparison/", views.crosscheck_comparison, name="crosscheck-comparison"
    ),
    path("inventories/<int:pk>/other-report/", views.report_import, name="report-import"),
    path("sites/<int:pk>/old-figures/", views.site_old_figures, name="site-old-figures"),
]
api_urlpatterns = [
    path(
        "inventories/<int:pk>/other-report/preview/",
        api.ReportPreviewApi.as_view(),
        name="api-report-preview",
    ),
    path(
        "inventories/<int:pk>/other-report/import/", api.ReportImportApi.as_view(), name="api-report-import"
    ),
    path("sites/<int:pk>/recalculation/", api.RecalculationApi.as_view(), name="api-site-recalculation"),
    path(
        "sites/<int:pk>/recalculation/accept/",
        api.RecalculationAcceptApi.as_view(),
        name="api-site-recalculation-accept",
    ),
    path("inventories/<int:pk>/claims/", api.ClaimsApi.as_view(), name="api-claims"),
    path("inventories/<int:pk>/discrepancies/", api.DiscrepanciesApi.as_view(), name="api-discrepancies"),
]
