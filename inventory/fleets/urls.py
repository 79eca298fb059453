from django.urls import path

from inventory.fleets import views
from inventory.fleets.api import catalogue, fleets, generators, groups, lists, placing

urlpatterns = [
    path("enterprises/<int:pk>/fleet/", views.enterprise_fleet, name="fleet"),
    path("enterprises/<int:pk>/fleet/import/", views.fleet_import, name="fleet-import"),
    path("enterprises/<int:pk>/fleet/sites/", views.fleet_sites, name="fleet-sites"),
    path("catalogue/", views.catalogue, name="catalogue"),
    path("catalogue/answers/", views.model_answers, name="model-answers"),
    path("catalogue/new/", views.own_model, name="own-model-new"),
    path("catalogue/<int:pk>/", views.own_model, name="own-model"),
]
api_urlpatterns = [
    path("enterprises/<int:pk>/fleet/", fleets.FleetApi.as_view(), name="api-fleet"),
    path("enterprises/<int:pk>/fleet/preview/", lists.FleetPreviewApi.as_view(), name="api-fleet-preview"),
    path("enterprises/<int:pk>/fleet/import/", lists.FleetImportApi.as_view(), name="api-fleet-import"),
    path("inventories/<int:pk>/fleet/", fleets.FleetUseApi.as_view(), name="api-fleet-use"),
    path("inventories/<int:pk>/fleet/sites/", fleets.FleetSitesApi.as_view(), name="api-fleet-sites"),
    path("inventories/<int:pk>/fleet/placing/", placing.FleetPlacingApi.as_view(), name="api-fleet-placing"),
    path(
        "inventories/<int:pk>/fleet/excesses/", fleets.FleetExcessesApi.as_view(), name="api-fleet-excesses"
    ),
    path(
        "enterprises/<int:pk>/fleet/questions/",
        placing.FleetQuestionsApi.as_view(),
        name="api-fleet-questions",
    ),
    path(
        "inventories/<int:pk>/fleet/generators/",
        generators.GeneratorsApi.as_view(),
        name="api-fleet-generators",
    ),
    path("sites/<int:pk>/fleet-groups/", groups.FleetGroupsApi.as_view(), name="api-fleet-groups"),
    path("sites/<int:pk>/suggestions/", groups.SuggestionsApi.as_view(), name="api-group-suggestions"),
    path("sites/<int:pk>/collected-groups/", groups.CollectApi.as_view(), name="api-collected-groups"),
    path("sites/<int:pk>/guest-groups/", groups.GuestGroupsApi.as_view(), name="api-guest-groups"),
    path("catalogue/", catalogue.CatalogueApi.as_view(), name="api-catalogue"),
    path("catalogue/answers/", catalogue.ModelAnswersApi.as_view(), name="api-model-answers"),
    path("catalogue/answers/<int:pk>/", catalogue.ModelAnswerApi.as_view(), name="api-model-answer"),
    path("catalogue/<int:pk>/", catalogue.OwnModelApi.as_view(), name="api-own-model"),
]
