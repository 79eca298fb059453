"""Data for this app's slots on the pages of inventories and sites."""

from typing import Any

from django import template
from django.urls import reverse

from inventory.fleets.services.uses import use_standing
from inventory.sources.models import Site
from methods.fleet.collect import COLLECTS_FROM
from methods.fleet.groups import FILLERS
from methods.fleet.notes import ADJUSTED, MARKS

register = template.Library()
register.simple_tag(use_standing, name="fleet_standing")


@register.simple_tag
def fleet_tools(site: Site) -> dict[str, Any] | None:
    """The routes that can fill this site's groups."""
    if site.scheme not in FILLERS:
        return None
    return {
        "pick": reverse("api-fleet-groups", args=[site.pk]),
        "suggest": reverse("api-group-suggestions", args=[site.pk]),
        "collect": site.scheme in COLLECTS_FROM and reverse("api-collected-groups", args=[site.pk]),
        "guests": site.scheme == "parking" and reverse("api-guest-groups", args=[site.pk]),
        "fleet": reverse("fleet", args=[site.inventory.facility.enterprise_id]),
        "marks": MARKS,
        "adjusted": ADJUSTED,
    }
