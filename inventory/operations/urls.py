from django.urls import path

from inventory.operations import views

urlpatterns = [path("health/", views.health, name="health")]
