from typing import Any

from django import template

from inventory.accounts.models import User
from inventory.sources.models import Inventory, Site
from inventory.substances.models import Directory
from methods.core.declarations import declared_fields
from methods.core.fields import Model
from methods.core.reference import substance_options

register = template.Library()


@register.inclusion_tag("substances/offer.html")
def offer_substances(user: User, inventory: Inventory, site: Site | None = None) -> dict[str, Any]:
    """In the editor, only for a scheme in which the user picks substances."""
    is_relevant = user.can_edit and (site is None or _picks_substances(site.declared.inputs))
    return {
        "inventory": inventory,
        "news": Directory.objects.of(user).news_for(inventory) if is_relevant else [],
    }


def _picks_substances(model: type[Model]) -> bool:
    return any(
        field.about.choices is substance_options
        or (field.model is not None and _picks_substances(field.model))
        for field in declared_fields(model).values()
    )
