from django.urls import path

from reports.volumes import api, views

_volume = "inventories/<int:pk>/volume/"
urlpatterns = [
    path(_volume, views.volume_page, name="volume"),
    path(_volume + "gaps/", views.gaps, name="volume-gaps"),
    path(_volume + "remaining/", views.remaining, name="volume-remaining"),
]
api_urlpatterns = [
    path(_volume, api.VolumeApi.as_view(), name="api-volume"),
    path("volume-template/", api.TemplateApi.as_view(), name="api-volume-template"),
    path("volume-template/file/", api.TemplateFileApi.as_view(), name="api-volume-template-file"),
]
