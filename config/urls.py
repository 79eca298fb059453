"""Each app's `urls` module brings its pages (`urlpatterns`) and its API (`api_urlpatterns`)."""

from django.urls import include, path
from django.views.generic import TemplateView
from drf_spectacular.views import SpectacularJSONAPIView

from inventory.web.discovery import app_modules
from inventory.web.openapi import ServedGenerator

handler500 = "inventory.operations.views.crashed"

_modules = list(app_modules("urls"))

api = [
    path("schema/", SpectacularJSONAPIView.as_view(generator_class=ServedGenerator), name="api-schema"),
    *(route for module in _modules for route in getattr(module, "api_urlpatterns", [])),
]
urlpatterns = [
    path("api/v1/", include(api)),
    path("api/v1/docs/", TemplateView.as_view(template_name="web/api_docs.html"), name="api-docs"),
    *(route for module in _modules for route in getattr(module, "urlpatterns", [])),
]
handler404 = "inventory.sources.views.deleted.not_found"
