from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from inventory.accounts.access import fetch, require_editor, user_of
from inventory.enterprises.inputs import EnterpriseInput, FacilityInput
from inventory.enterprises.models import Enterprise, Facility
from inventory.enterprises.services import requisites
from inventory.web.pages import api_form


def enterprise_new(request: HttpRequest) -> HttpResponse:
    require_editor(user_of(request))
    form = api_form(
        EnterpriseInput, reverse("api-enterprises"), "Создать предприятие", next="/enterprises/{id}/"
    )
    hint = "Достаточно наименования. Реквизиты понадобятся для формы 2-ТП, их можно заполнить позже."
    return render(
        request, "web/form_page.html", {"title": "Новое предприятие", "hint": hint, "declared": form}
    )


def enterprise_requisites(request: HttpRequest, pk: int) -> HttpResponse:
    enterprise, user = fetch(request, Enterprise.objects, pk), user_of(request)

    def form(record: Enterprise | Facility) -> dict[str, object]:
        model, route = (
            (EnterpriseInput, "api-enterprise") if record is enterprise else (FacilityInput, "api-facility")
        )
        options = {"value": requisites(record), "version": record.version, "readonly": not user.can_edit}
        return api_form(
            model, reverse(route, args=[record.pk]), "Сохранить", method="PUT", reference=None, **options
        )

    facilities = Facility.objects.visible_to(user).filter(enterprise=enterprise)
    context = {
        "enterprise": enterprise,
        "declared": form(enterprise),
        "facilities": [(facility, form(facility)) for facility in facilities],
        "new_facility": api_form(FacilityInput, reverse("api-facilities", args=[pk]), "Добавить объект"),
    }
    return render(request, "enterprises/requisites.html", context)
