from django.urls import path

from inventory.enterprises import api, views

urlpatterns = [
    path("enterprises/new/", views.enterprise_new, name="enterprise-new"),
    path("enterprises/<int:pk>/requisites/", views.enterprise_requisites, name="enterprise-requisites"),
]
api_urlpatterns = [
    path("enterprises/", api.EnterprisesApi.as_view(), name="api-enterprises"),
    path("enterprises/<int:pk>/", api.EnterpriseApi.as_view(), name="api-enterprise"),
    path("enterprises/<int:pk>/copy/", api.EnterpriseCopyApi.as_view(), name="api-enterprise-copy"),
    path("enterprises/<int:pk>/restore/", api.EnterpriseRestoreApi.as_view(), name="api-enterprise-restore"),
    path("enterprises/<int:pk>/facilities/", api.FacilitiesApi.as_view(), name="api-facilities"),
    path("facilities/<int:pk>/", api.FacilityApi.as_view(), name="api-facility"),
    path("facilities/<int:pk>/restore/", api.FacilityRestoreApi.as_view(), name="api-facility-restore"),
]
