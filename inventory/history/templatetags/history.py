from django import template

from inventory.accounts.models import User
from inventory.history.variants import variants_of
from inventory.history.years import comparable_with
from inventory.sources.models import Inventory, Site
from methods.core.numbers import fixed, significant

register = template.Library()


@register.filter
def roughly(difference: float) -> str:
    """Its size, in as many digits as a headline needs."""
    return significant(abs(difference), 4)


@register.filter
def percent(value: float) -> str:
    return ("+" if value > 0 else "") + (fixed(value, 1) if abs(value) >= 0.1 else significant(value, 1))


@register.filter
def has_variants(site: Site) -> bool:
    return variants_of(site).exclude(pk=site.pk).exists()


@register.filter
def has_comparable(inventory: Inventory, user: User) -> bool:
    return comparable_with(user, inventory).exists()
