from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from inventory.accounts.access import fetch, find, require_editor, user_of
from inventory.enterprises.models import Enterprise
from inventory.fleets.api.fleets import fleet_data
from inventory.fleets.api.placing import questions_data
from inventory.fleets.depot_form import depot_context
from inventory.fleets.listings import answer_data, answers_of, listings
from inventory.fleets.models import Fleet, OwnModel, current_reference
from inventory.fleets.services.uses import depot_sites_of, later_than
from inventory.sources.inputs import NewInventory
from inventory.sources.models import Inventory
from inventory.sources.services.inventories import calendar_offer
from inventory.sources.views.clients import reporting_year
from inventory.web.pages import api_form, page_of, whole_number
from methods.explaining.describe import describe_model
from methods.fleet.catalogue import NOTICE, CatalogueModel
from methods.fleet.columns import MEANINGS
from methods.fleet.lines import MAX_LINES, FleetFile
from methods.fleet.sites.drift import fleet_ids
from methods.fleet.unit import FleetUnit

_DEPOT_SITES = ("parking", "driveway", "service", "wash")


def _questions(enterprise: Enterprise, inventory_id: int | None) -> dict[str, object]:
    url = reverse("api-fleet-questions", args=[enterprise.pk])
    return {"url": url, "here": inventory_id, "data": questions_data(enterprise)}


def enterprise_fleet(request: HttpRequest, pk: int) -> HttpResponse:
    enterprise = fetch(request, Enterprise.objects, pk)
    config = {
        "url": reverse("api-fleet", args=[pk]),
        "catalogue": reverse("api-catalogue"),
        "description": describe_model(FleetFile, current_reference()),
        "fleet": fleet_data(Fleet.objects.of(enterprise)),
        "questions": _questions(enterprise, whole_number(request.GET.get("inventory"))),
        "limit": MAX_LINES,
        "readonly": not user_of(request).can_edit,
    }
    return render(
        request, "fleets/fleet.html", {"enterprise": enterprise, "config": config, "notice": NOTICE}
    )


def fleet_import(request: HttpRequest, pk: int) -> HttpResponse:
    enterprise = fetch(request, Enterprise.objects, pk)
    require_editor(user_of(request))
    inventory = whole_number(request.GET.get("inventory"))
    config = {
        "preview": reverse("api-fleet-preview", args=[pk]),
        "save": reverse("api-fleet-import", args=[pk]),
        "next": reverse(
            "fleet-sites", args=[pk], query={"imported": 1} | ({"inventory": inventory} if inventory else {})
        ),
        "description": describe_model(FleetUnit, current_reference()),
        "meanings": list(MEANINGS.items()),
    }
    context = {"enterprise": enterprise, "config": config, "notice": NOTICE}
    return render(request, "fleets/import.html", context)


def fleet_sites(request: HttpRequest, pk: int) -> HttpResponse:
    enterprise = fetch(request, Enterprise.objects, pk)
    inventories = Inventory.objects.visible_to(require_editor(user_of(request))).filter(
        facility__enterprise=pk
    )
    chosen = whole_number(request.GET.get("inventory"))
    inventory = find(inventories, chosen) if chosen else inventories.first()
    if "imported" in request.GET:
        return redirect(_after_import(enterprise, inventory, is_chosen=bool(chosen)))
    fleet = Fleet.objects.of(enterprise)
    context: dict[str, object] = {
        "enterprise": enterprise,
        "fleet": fleet,
        "inventories": inventories,
        "chosen": inventory,
    }
    if inventory is None:
        return render(request, "fleets/sites.html", context | {"declared": _inventory_form(enterprise)})
    context |= {
        **depot_context(inventory, fleet),
        "questions": _questions(enterprise, inventory.pk),
        "later": later_than(inventory),
        "existing": inventory.live_sites().filter(scheme__in=_DEPOT_SITES).counted().count(),
    }
    return render(request, "fleets/sites.html", context)


def _after_import(enterprise: Enterprise, inventory: Inventory | None, *, is_chosen: bool) -> str:
    """An inventory that has its sites needs no new ones, only what has changed."""
    newest = inventory and (later_than(inventory) or inventory)
    if newest and any(fleet_ids(site.entry) for site in depot_sites_of(newest)):
        return f"{newest.get_absolute_url()}?fleet"
    query = {"inventory": inventory.pk} if inventory and is_chosen else None
    return reverse("fleet-sites", args=[enterprise.pk], query=query)


def _inventory_form(enterprise: Enterprise) -> dict[str, object] | None:
    facility = enterprise.facilities.filter(deleted_at=None).first()
    if facility is None:
        return None
    return api_form(
        NewInventory,
        reverse("api-facility-inventories", args=[facility.pk]),
        "Создать инвентаризацию",
        value={"year": reporting_year()},
        only=["year"] if calendar_offer(facility, reporting_year()) else None,
    )


def catalogue(request: HttpRequest) -> HttpResponse:
    query, reference = request.GET.get("q", ""), current_reference()
    page = page_of(request, listings(user_of(request), query))
    rows = [listing.as_data(reference) for listing in page]
    return render(
        request, "fleets/catalogue.html", {"query": query, "page": page, "rows": rows, "notice": NOTICE}
    )


def model_answers(request: HttpRequest) -> HttpResponse:
    query, reference = request.GET.get("q", ""), current_reference()
    page = page_of(request, answers_of(user_of(request), query))
    rows = [answer_data(answer, reference) | {"answered_at": answer.answered_at} for answer in page]
    return render(request, "fleets/answers.html", {"query": query, "page": page, "rows": rows})


def own_model(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    own = None if pk is None else fetch(request, OwnModel.objects, pk)
    require_editor(user_of(request))
    url = reverse("api-own-model", args=[pk]) if own else reverse("api-catalogue")
    saved = {"method": "PUT", "value": own.fields, "version": own.version} if own else {}
    after = {"next": reverse("catalogue"), "done": "Модель сохранена"}
    context = {
        "title": str(own or "Своя модель"),
        "hint": "Её видит только ваша организация. Своя модель заменяет встроенную с тем же названием.",
        "declared": api_form(CatalogueModel, url, "Сохранить", reference=None, **saved, **after),
    }
    return render(request, "web/form_page.html", context)
