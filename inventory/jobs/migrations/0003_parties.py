"""Apart from the new columns: PostgreSQL makes no index on rows that the same migration has changed."""

from typing import Any

from django.conf import settings
from django.db import migrations
from django.db.models import F, OuterRef, Subquery


def fill(apps: Any, editor: Any) -> None:
    """A private job of a submission belongs to its sender, whom the job's user may have left since."""
    jobs, submissions = apps.get_model("jobs", "Job").objects, apps.get_model("submissions", "Submission")
    jobs.update(party=F("organisation_id"), moved_at=F("heartbeat_at"))
    users = apps.get_model(settings.AUTH_USER_MODEL).objects.filter(pk=OuterRef("user_id"))
    private = jobs.filter(organisation_id=None).exclude(kind="edition_impact")
    private.update(party=Subquery(users.values("organisation_id")))
    for job in jobs.filter(kind="submission-report"):
        sender = submissions.objects.filter(pk=job.payload["submission"]).values_list("sender_id", flat=True)
        jobs.filter(pk=job.pk).update(party=sender.first(), background=True)


class Migration(migrations.Migration):
    dependencies = [("jobs", "0002_turns"), ("submissions", "0001_initial")]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
