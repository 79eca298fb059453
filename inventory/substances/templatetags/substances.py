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
    news = Directory.objects.of(user).news_for(inventory) if is_relevant else []
    if site:  # a substance that the inventory only names is taken on its first use
        known = inventory.conditions.substances
        news = [own for own in news if own["code"] not in known or known[own["code"]].is_described]
    return {"inventory": inventory, "news": news}


@register.inclusion_tag("substances/unknown.html")
def unknown_about(site: Site, user: User | str) -> dict[str, Any]:
    """What the directory does not say about the substances of a site. The panel of a save comes with no user."""
    conditions = site.inventory.conditions
    emitted = [conditions.substances[key] for key in sorted(site.tonnes) if key in conditions.substances]
    own = {item.code for item in conditions.own_substances}
    return {
        "site": site,
        "can_edit": getattr(user, "can_edit", True),
        "undescribed": [item for item in emitted if not item.is_described],
        "unrated": [
            item for item in emitted if item.key in own and (item.is_hazard_unknown or not item.limits)
        ],
    }


def _picks_substances(model: type[Model]) -> bool:
    return any(
        field.about.choices is substance_options
        or (field.model is not None and _picks_substances(field.model))
        for field in declared_fields(model).values()
    )
