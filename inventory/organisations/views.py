from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from inventory.accounts.access import require_admin, user_of
from inventory.accounts.models import Organisation, User
from inventory.organisations.api.admins import all_admins, all_organisations
from inventory.organisations.api.members import colleagues
from inventory.organisations.inputs import NewAdmin, OrganisationName, PasswordChange, Profile
from inventory.organisations.models import Invitation
from inventory.organisations.services.invitations import LIFETIME
from inventory.organisations.services.profiles import profile_of
from inventory.organisations.services.tokens import token_summary, tokens_of
from inventory.web.pages import api_form, page_of


def organisation(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    name = {"name": str(user.organisation)}
    context = {
        "page": page_of(request, colleagues(user)),
        "invitations": Invitation.objects.visible_to(user).filter(organisation=user.organisation_id or 0),
        "roles": User.Role.choices,
        "days": LIFETIME.days,
        "rename": api_form(
            OrganisationName, reverse("api-organisation"), "Сохранить", method="PUT", value=name
        ),
    }
    return render(request, "organisations/organisation.html", context)


def _rename_form(found: Organisation) -> dict[str, Any]:
    url = reverse("api-any-organisation", args=[found.pk])
    return api_form(OrganisationName, url, "Сохранить", method="PUT", value={"name": found.name})


def organisations(request: HttpRequest) -> HttpResponse:
    user, page = require_admin(user_of(request)), page_of(request, all_organisations())
    waiting = {found.organisation_id: found for found in Invitation.objects.visible_to(user)}
    context = {
        "page": page,
        "rows": [(found, waiting.get(found.pk), _rename_form(found)) for found in page],
        "kinds": Organisation.Kind.choices,
        "days": LIFETIME.days,
        "admins": all_admins(),
        "grant": api_form(NewAdmin, reverse("api-admins"), "Назначить", done="Администратор назначен"),
    }
    return render(request, "organisations/organisations.html", context)


def profile(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    page = page_of(request, tokens_of(user))
    context = {
        "about": api_form(Profile, reverse("api-profile"), "Сохранить", method="PUT", value=profile_of(user)),
        "password": api_form(
            PasswordChange, reverse("api-password"), "Сменить пароль", done="Пароль изменён"
        ),
        "page": page,
        "tokens": [token_summary(token) for token in page],
    }
    return render(request, "organisations/profile.html", context)
