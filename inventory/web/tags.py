"""Template tags and filters, available in every template."""

import re
from functools import cache
from typing import Any

from django import template
from django.conf import settings
from django.template import Context, TemplateSyntaxError
from django.template.loader import get_template
from django.utils.html import escape, format_html, json_script
from django.utils.safestring import SafeString, mark_safe

from methods import __version__
from methods.core import numbers
from methods.core.findings import without_keys
from methods.core.tables import BASES, UNCHECKED_BASES

register = template.Library()
register.filter("significant", numbers.significant)
register.filter("fixed", numbers.fixed)
register.filter("without_keys", without_keys)
register.simple_tag(numbers.plural, name="plural")
register.simple_tag(lambda: __version__, name="program_version")

_SUBSCRIPT = re.compile(r"_([^\s()·;/^⁻⁰¹²³⁴-⁹]+)")


@register.filter
def signed(value: float, decimals: int) -> str:
    return ("+" if value > 0 else "") + numbers.fixed(value, decimals)


@register.filter
def month(number: int | None) -> str:
    return numbers.SHORT_MONTHS[number - 1] if number else ""


@register.filter
def math(text: str) -> SafeString:
    return mark_safe(_SUBSCRIPT.sub(r"<sub>\1</sub>", escape(text)))


@register.filter
def basis(key: str) -> SafeString:
    tone = "warning" if key in UNCHECKED_BASES else "good"
    return format_html('<span class="badge {}">{}</span>', tone, BASES.get(key, key))


@register.simple_tag
def form(declared: dict[str, Any]) -> SafeString:
    """Shows what `inventory.web.pages.api_form` made."""
    return format_html('<form class="declared" data-form novalidate>{}</form>', json_script(declared))


@register.inclusion_tag("web/crumbs.html")
def crumbs(item: Any = None, current: str = "") -> dict[str, Any]:
    """The way to an object, through each one's `parent`. With `current`, the page is below the object."""
    trail = []
    while item:
        trail.append(item)
        item = getattr(item, "parent", None)
    trail.reverse()
    return {"trail": trail, "current": current} if current else {"trail": trail[:-1], "current": trail[-1]}


@register.inclusion_tag("web/link.html", takes_context=True)
def tab(context: Context, title: str, url: str) -> dict[str, Any]:
    """A link of a menu or a row of tabs, marked on its own page."""
    return {"title": title, "url": url, "current": context["request"].path == url}


@register.inclusion_tag("web/figure_cells.html")
def figure_cells(url: str, substance: Any, figures: Any, precision: Any) -> dict[str, Any]:
    """A site's g/s and tonnes as two cells, each of which opens its explanation at `url`."""
    separator = "&" if "?" in url else "?"
    return {"url": url + separator, "substance": substance, "figures": figures, "precision": precision}


@register.simple_tag(takes_context=True)
def slot(context: Context, name: str) -> SafeString:
    """How an app adds to the pages of one that it imports. `config/slots.py` says which apps, in what order."""
    return mark_safe("".join(found.template.render(context) for found in _slot_templates(name)))


@cache
def _slot_templates(name: str) -> list[Any]:
    if name not in settings.SLOTS:
        raise TemplateSyntaxError(f"there is no slot {name!r}; the slots are listed in config/slots.py")
    return [get_template(f"{app}/slots/{name}.html") for app in settings.SLOTS[name]]
