"""Submissions with streets calculated for part of a year get each period's tonnes. Snapshots are only read."""

import json
import zlib
from typing import Any

from django.db import migrations, models

from methods.core.substances import Substance
from methods.explaining.gross_period import period_rows


def fill_periods(apps: Any, _: Any) -> None:
    submissions = apps.get_model("submissions", "Submission").objects
    manifests = apps.get_model("submissions", "SnapshotPart").objects.filter(name="manifest")
    for pk in list(manifests.values_list("pk", flat=True)):
        part = manifests.get(pk=pk)
        try:
            text = zlib.decompress(part.content).decode()
        except (zlib.error, UnicodeDecodeError):
            continue  # its pages say that it is damaged
        if "т за период" in text:
            manifest = json.loads(text)
            substances = {fields["key"]: Substance.as_stored(fields) for fields in manifest["substances"]}
            periods = period_rows(manifest["file"], manifest["results"], substances)
            submissions.filter(pk=part.submission_id).update(periods=periods)


class Migration(migrations.Migration):
    dependencies = [("submissions", "0003_former_assignees")]
    operations = [
        migrations.AddField("submission", "periods", models.JSONField(default=list)),
        migrations.RunPython(fill_periods, migrations.RunPython.noop),
    ]
