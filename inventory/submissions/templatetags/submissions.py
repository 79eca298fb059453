"""What this app's slots show on the pages of others."""

from typing import Any

from django import template
from django.db.models import Count, OuterRef, Subquery
from django.db.models.functions import Coalesce
from django.db.models.lookups import IsNull, LessThan
from django.utils.html import format_html
from django.utils.safestring import SafeString

from inventory.accounts.models import User
from inventory.sources.models import Inventory, Site
from inventory.submissions import forms
from inventory.submissions.models import Comment, Notice, Review, State, Submission
from inventory.submissions.services.drafts import is_changed_since
from inventory.submissions.threads import Thread, threads_of

register = template.Library()
register.simple_tag(forms.reply_form, name="reply_form")

_ATTENTION_ROWS = 10
_TONES = {State.SUBMITTED: "info", State.IN_REVIEW: "info", State.RETURNED: "warning", State.ACCEPTED: "good"}


@register.filter
def state_badge(key: str) -> SafeString:
    return format_html('<span class="badge {}">{}</span>', _TONES.get(State(key), ""), State(key).label)


@register.filter
def link_of(thread: Thread, links: dict[str, str] | str) -> str:
    return links.get(thread.opener.site, "") if isinstance(links, dict) else ""


@register.simple_tag
def unread_notices(user: User) -> int:
    return Notice.objects.visible_to(user).unread().count()


@register.simple_tag
def site_threads(site: Site) -> dict[str, Any]:
    openers = Comment.objects.filter(inventory=site.inventory_id, site=site.uid).openers()
    threads = threads_of(openers.select_related("submission"))
    return {
        "open": [thread for thread in threads if not thread.is_addressed],
        "addressed": [thread for thread in threads if thread.is_addressed],
    }


@register.simple_tag
def figure_comment_form(site: Site, substance: str, figure: str) -> forms.Form:
    place = {"site": site.uid, "substance": substance, "figure": figure}
    return forms.comment_form("api-inventory-comments", site.inventory_id, ("text",), **place)


@register.simple_tag
def review_standing(inventory: Inventory) -> dict[str, Any]:
    sent = inventory.submissions.select_related("regulator").defer("tonnes")
    last = sent.exclude(state=State.WITHDRAWN).first()
    return {
        "last": last,
        "is_changed": last is not None and is_changed_since(inventory, last),
        "unaddressed": Comment.objects.filter(inventory=inventory).unaddressed().count(),
    }


@register.simple_tag
def needing_attention(user: User) -> dict[str, Any]:
    """Inventories that were returned or have open comments, the returned ones first."""
    own = Inventory.objects.visible_to(user)
    returned = set(
        Submission.objects.filter(inventory__in=own).unanswered().values_list("inventory", flat=True)
    )
    comments = Comment.objects.filter(inventory__in=own).unaddressed().order_by()
    counts = dict(comments.values_list("inventory").annotate(count=Count("pk")))
    ids = sorted({*returned, *counts}, key=lambda pk: (pk not in returned, -pk))
    shown = own.in_bulk(ids[:_ATTENTION_ROWS])
    rows = [(shown[pk], pk in returned, counts.get(pk, 0)) for pk in ids if pk in shown]
    return {"rows": rows, "more": len(ids) - len(rows), "deleted": _deleted_under_review(user)}


def _deleted_under_review(user: User) -> list[Submission]:
    """Still open, or returned since. Who deletes an inventory after its return has given it up."""
    sent = Submission.objects.filter(sender=user.organisation_id or 0).defer("tonnes")
    decided_at = Review.objects.filter(submission=OuterRef("pk")).order_by("-pk").values("at")[:1]
    deleted_at = Coalesce("inventory__deleted_at", "facility__deleted_at", "facility__enterprise__deleted_at")
    waiting = sent.open().filter(IsNull(deleted_at, rhs=False))
    return list(waiting | sent.unanswered().filter(LessThan(deleted_at, Subquery(decided_at))))
