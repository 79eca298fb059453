"""A linked site's own settings of a source are ignored, and release 1.0.0 did not say so.

Such sites turn stale, so they get the warning when next shown. Entries and versions stay, and sign-offs with them.
"""

from typing import Any

from django.db import migrations

_OF_THE_SOURCE = ("stationary", "organised", "outlet", "outlets")


def recheck(apps: Any, _: Any) -> None:
    sites = apps.get_model("sources", "Site")._base_manager
    linked = sites.exclude(link_to=None).values_list("pk", "entry").iterator(chunk_size=500)
    ignored = [
        pk
        for pk, entry in linked
        if entry.get("burns_fuel") or any(entry.get(name) not in (None, []) for name in _OF_THE_SOURCE)
    ]
    for pk in ignored:
        sites.filter(pk=pk).update(conditions_digest="", input_digest="")


class Migration(migrations.Migration):
    dependencies = [("sources", "0003_untouched_second_versions")]
    operations = [migrations.RunPython(recheck, migrations.RunPython.noop)]
