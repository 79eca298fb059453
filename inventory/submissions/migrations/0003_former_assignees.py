from django.db import migrations
from django.db.models import F, Q


def unassign(apps, schema_editor):
    """1.0.0 left a reviewer responsible after their removal."""
    may_review = Q(assignee__organisation=F("regulator"), assignee__role__in=["owner", "engineer"])
    assigned = apps.get_model("submissions", "Submission").objects.filter(
        state__in=["submitted", "in_review"], assignee__isnull=False
    )
    assigned.exclude(pk__in=list(assigned.filter(may_review).values_list("pk", flat=True))).update(
        assignee=None
    )


class Migration(migrations.Migration):
    dependencies = [("submissions", "0002_fingerprint")]

    operations = [migrations.RunPython(unassign, migrations.RunPython.noop)]
