from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone

from inventory.accounts.access import fetch, user_of
from inventory.calendars.inputs import CalendarInput
from inventory.calendars.models import Calendar
from inventory.enterprises.models import Enterprise
from inventory.web.pages import api_form
from methods.core.fields import by_month
from methods.core.numbers import SHORT_MONTHS


def enterprise_calendar(request: HttpRequest, pk: int) -> HttpResponse:
    enterprise = fetch(request, Enterprise.objects, pk)
    calendar = Calendar.objects.filter(enterprise=enterprise).first()
    form = api_form(
        CalendarInput,
        reverse("api-calendar", args=[pk]),
        "Сохранить",
        method="PUT",
        value=calendar.settings if calendar else {},
        version=calendar.version if calendar else 0,
        readonly=not user_of(request).can_edit,
    )
    context = {"enterprise": enterprise, "declared": form, "months": SHORT_MONTHS}
    if calendar:
        year = timezone.localdate().year
        days = {
            each: by_month(calendar.for_year(each)["working_days"]) for each in (year - 1, year, year + 1)
        }
        context |= {
            "climate": calendar.for_year(year)["climate"],
            "years": [(y, d, sum(d), calendar.is_approximate(y)) for y, d in days.items()],
        }
    return render(request, "calendars/calendar.html", context)
