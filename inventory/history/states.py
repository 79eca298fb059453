"""A site's past states. An edit's row holds only a patch, so they are worked back from the site as it is now."""

from collections.abc import Collection, Iterable
from typing import Any

from django.db.models import Q

from inventory.audit.models import AuditRow
from inventory.audit.patches import PatchError, undone
from inventory.sources.models import Site


def states_fill(rows: Collection[AuditRow], sites: Iterable[Site]) -> None:
    """Gives `before` and `after` to the rows with a patch, in memory. Read the sites after the rows.

    They stay empty if a site was changed with no row, so that a patch no longer fits: a state is never guessed.
    """
    by_id = {str(site.pk): site for site in sites}
    wanted = {row.pk: row for row in rows if row.patch is not None and row.subject_id in by_id}
    oldest = {wanted[pk].subject_id: pk for pk in sorted(wanted, reverse=True)}
    if not oldest:
        return
    spans = Q(*(Q(subject_id=site, pk__gte=pk) for site, pk in oldest.items()), _connector=Q.OR)
    since = AuditRow.objects.filter(spans, subject="site").order_by("-pk")
    states: dict[str, Any] = {site: by_id[site].entry for site in oldest}
    for pk, site, patch, whole in since.values_list("pk", "subject_id", "patch", "before").iterator():
        if patch is None:  # a deletion has no states, and an edit by release 1.0.0 has whole ones
            states[site] = whole or states[site]
        elif patch["version"] <= by_id[site].version:  # or it was saved after the site was read
            try:
                after, states[site] = states[site], undone(states[site], patch)
            except PatchError:
                after = states[site] = None
            if pk in wanted:
                wanted[pk].before, wanted[pk].after = states[site], after
