from django import template

from inventory.sources.models import Inventory
from inventory.streets.services import street_sites

register = template.Library()


@register.filter
def has_streets(inventory: Inventory) -> bool:
    return street_sites(inventory).exists()
