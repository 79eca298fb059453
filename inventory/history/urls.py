from django.urls import path

from inventory.history import api, views

urlpatterns = [
    path("inventories/<int:pk>/history/", views.history, name="inventory-history"),
    path("inventories/<int:pk>/comparison/", views.comparison, name="inventory-comparison"),
    path("sites/<int:pk>/variants/", views.variants, name="site-variants"),
]
api_urlpatterns = [
    path("inventories/<int:pk>/history/", api.HistoryApi.as_view(), name="api-inventory-history"),
    path("inventories/<int:pk>/comparison/", api.ComparisonApi.as_view(), name="api-inventory-comparison"),
    path("sites/<int:pk>/variants/", api.VariantsApi.as_view(), name="api-site-variants"),
    path("sites/<int:pk>/revert/", api.SiteRevertApi.as_view(), name="api-site-revert"),
]
