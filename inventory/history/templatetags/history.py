from django import template

from inventory.accounts.models import User
from inventory.history.variants import variants_of
from inventory.history.years import comparable_with
from inventory.sources.models import Inventory, Site

register = template.Library()
register.filter("magnitude", lambda value: abs(value))


@register.filter
def has_variants(site: Site) -> bool:
    return variants_of(site).exclude(pk=site.pk).exists()


@register.filter
def has_comparable(inventory: Inventory, user: User) -> bool:
    return comparable_with(user, inventory).exists()
