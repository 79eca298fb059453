"""A site's past states. An edit's row holds only a patch, so they are worked back from the site as it is now."""

from collections.abc import Collection, Iterable
from typing import Any

from inventory.audit.models import AuditRow
from inventory.audit.patches import PatchError, undone
from inventory.sources.models import Site


def states_fill(rows: Collection[AuditRow], sites: Iterable[Site]) -> None:
    """Gives `before` and `after` to the rows with a patch, in memory. Read the sites after the rows.

    They stay empty if a site was changed with no row, so that a patch no longer fits: a state is never guessed.
    """
    for site in sites:
        own = (row for row in rows if (row.subject, row.subject_id) == ("site", str(site.pk)))
        if wanted := {row.pk: row for row in own if row.patch is not None}:
            _work_back(site, wanted)


def _work_back(site: Site, wanted: dict[int, AuditRow]) -> None:
    since = AuditRow.objects.filter(subject="site", subject_id=str(site.pk), pk__gte=min(wanted))
    state: Any = site.entry
    for pk, patch, whole in since.order_by("-pk").values_list("pk", "patch", "before").iterator():
        if patch is None:  # a deletion has no states, and an edit by release 1.0.0 has whole ones
            state = whole or state
        elif patch["version"] <= site.version:  # or it was saved after the site was read
            try:
                after, state = state, undone(state, patch)
            except PatchError:
                after = state = None
            if pk in wanted:
                wanted[pk].before, wanted[pk].after = state, after
