"""The second versions of three schemes differ only for a peak time of 0 and for guests' diesel cars.

A site with neither has the same figures in both, so it moves to the second and is not called outdated.
"""

from typing import Any

from django.db import migrations

_BATCH = 500


def may_differ(inputs: Any) -> bool:
    """A draft that cannot be read may."""
    try:
        ramp = inputs.get("ramp") or {}
        minutes = (inputs.get("exit_minutes"), inputs.get("peak_minutes"), ramp.get("entry_minutes"))
        guests = [group["vehicle"] for group in inputs["groups"]] if inputs.get("guest") else []
        return 0 in minutes or any(v["category"] == "car" and v["engine"] == "diesel" for v in guests)
    except (AttributeError, KeyError, TypeError):
        return True


def raise_versions(apps: Any, _: Any) -> None:
    sites = apps.get_model("sources", "Site").objects
    first = sites.filter(scheme__in=("parking", "driveway", "machinery"), scheme_version=1)
    entries = first.values_list("pk", "entry").iterator(chunk_size=_BATCH)
    same = [pk for pk, entry in entries if not may_differ(entry.get("inputs"))]
    for start in range(0, len(same), _BATCH):
        sites.filter(pk__in=same[start : start + _BATCH]).update(scheme_version=2)


class Migration(migrations.Migration):
    dependencies = [("sources", "0002_site_kin")]
    operations = [migrations.RunPython(raise_versions, migrations.RunPython.noop)]
