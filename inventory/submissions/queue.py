"""The list of submissions, as the page and the API filter it."""

from django.http import QueryDict

from inventory.accounts.models import User
from inventory.submissions.models import State, Submission
from inventory.submissions.models.submissions import SubmissionQuerySet
from inventory.submissions.services.notices import editors_of
from inventory.web.pages import whole_number

FILTERS = ("q", "state", "assignee", "year")


def queue(user: User, query: QueryDict, default_state: str = "") -> SubmissionQuerySet:
    """`state` may also be "open", and `assignee` may be "none": nobody, or someone who can no longer review."""
    found = Submission.objects.visible_to(user).matching(query.get("q", "")).defer("tonnes")
    state, assignee = query.get("state", default_state), query.get("assignee")
    if state == "open":
        found = found.open().order_by("pk")  # who has waited longest comes first
    elif state in State.values:
        found = found.filter(state=state)
    if assignee == "none":
        found = found.exclude(assignee__in=editors_of(user.organisation_id))
    elif assignee:
        found = found.filter(assignee=whole_number(assignee))
    year = whole_number(query.get("year"))
    return found.filter(year=year) if year else found
