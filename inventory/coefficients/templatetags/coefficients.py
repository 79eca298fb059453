import json
from typing import Any

from django import template

from inventory.sources.models import Inventory
from methods.models import Edition

register = template.Library()


@register.filter
def as_json(value: Any) -> str:
    """For a `data-body` attribute. The template escapes it."""
    return json.dumps(value, ensure_ascii=False)


@register.simple_tag
def restoration(row: str, column: str) -> str:
    return as_json({"row": row, "column": column})


@register.simple_tag
def newer_edition(inventory: Inventory) -> Edition | None:
    """The current edition, unless the inventory is on it, or on one published after it was chosen."""
    current, own = Edition.objects.current(), inventory.edition
    is_ahead = own.published_at and current.chosen_at and own.published_at > current.chosen_at
    return None if current.digest == own.digest or is_ahead else current
