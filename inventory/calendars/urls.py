from django.urls import path

from inventory.calendars import api, views

urlpatterns = [path("enterprises/<int:pk>/calendar/", views.enterprise_calendar, name="calendar")]
api_urlpatterns = [
    path("towns/", api.TownsApi.as_view(), name="api-towns"),
    path("enterprises/<int:pk>/calendar/", api.CalendarApi.as_view(), name="api-calendar"),
]
