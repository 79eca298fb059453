"""A consultancy's home page, an enterprise's page and the bin."""

from django.db.models import OuterRef, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone

from inventory.accounts.access import fetch, user_of
from inventory.calendars.models import Calendar
from inventory.enterprises.models import Enterprise, Facility
from inventory.sources.inputs import NewInventory
from inventory.sources.models import Inventory, Site
from inventory.sources.summaries import statuses
from inventory.web.pages import api_form, page_of

BIN_ROWS = 100


def reporting_year() -> int:
    """Until spring, engineers are still reporting on the year before."""
    today = timezone.localdate()
    return today.year - (today.month <= 3)


def home(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    if user.is_regulator:
        return redirect("submissions")
    return redirect("editions" if user.is_admin and user.organisation is None else "clients")


def clients(request: HttpRequest) -> HttpResponse:
    user, query = user_of(request), request.GET.get("q", "")
    own = Inventory.objects.filter(
        facility__enterprise=OuterRef("pk"), facility__deleted_at=None, deleted_at=None
    )
    page = page_of(request, Enterprise.objects.visible_to(user).matching(query))
    shown = Enterprise.objects.filter(pk__in=[enterprise.pk for enterprise in page])
    newest = shown.annotate(newest=Subquery(own.values("pk")[:1])).values("newest")
    latest = {
        i.facility.enterprise_id: i
        for i in Inventory.objects.filter(pk__in=newest).select_related("facility")
    }
    status = statuses(latest.values())
    rows = [(e, latest.get(e.pk), status[latest[e.pk].pk] if e.pk in latest else None) for e in page]
    context = {"page": page, "rows": rows, "query": query, "reporting_year": reporting_year()}
    return render(request, "sources/clients.html", context)


def enterprise(request: HttpRequest, pk: int) -> HttpResponse:
    found, user = fetch(request, Enterprise.objects, pk), user_of(request)
    inventories = list(Inventory.objects.visible_to(user).filter(facility__enterprise=found))
    status = statuses(inventories)
    only = {"only": ["year"]} if Calendar.objects.filter(enterprise=found).exists() else {}
    facilities = [
        {
            "facility": facility,
            "rows": [(i, status[i.pk]) for i in inventories if i.facility_id == facility.pk],
            "declared": api_form(
                NewInventory,
                reverse("api-facility-inventories", args=[facility.pk]),
                "Создать инвентаризацию",
                reference=None,
                value={"year": reporting_year()},
                next="/inventories/{id}/",
                **only,
            ),
        }
        for facility in Facility.objects.visible_to(user).filter(enterprise=found)
    ]
    return render(request, "sources/enterprise.html", {"enterprise": found, "facilities": facilities})


def recycle_bin(request: HttpRequest) -> HttpResponse:
    kinds = (
        ("предприятие", Enterprise.objects, "api-enterprise-restore"),
        ("объект", Facility.objects, "api-facility-restore"),
        ("инвентаризация", Inventory.objects, "api-inventory-restore"),
        ("участок", Site.objects, "api-site-restore"),
    )
    rows = [
        (record.deleted_at, title, record, reverse(route, args=[record.pk]))
        for title, manager, route in kinds
        for record in manager.visible_to(user_of(request), deleted=True).order_by("-deleted_at")[:BIN_ROWS]
    ]
    rows.sort(key=lambda row: str(row[0]), reverse=True)
    return render(request, "sources/bin.html", {"rows": rows, "limit": BIN_ROWS})
