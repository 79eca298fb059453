from django.urls import path

from inventory.jobs import api

api_urlpatterns = [
    path("jobs/", api.JobsApi.as_view(), name="api-jobs"),
    path("jobs/<uuid:pk>/", api.JobApi.as_view(), name="api-job"),
    path("jobs/<uuid:pk>/cancel/", api.JobCancelApi.as_view(), name="api-job-cancel"),
    path("jobs/<uuid:pk>/download/", api.JobDownloadApi.as_view(), name="api-job-download"),
]
