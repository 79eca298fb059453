from django.db import migrations


def forget(apps, schema_editor):
    """A failed change of password left the new one here in clear. The counts of failures stay."""
    apps.get_model("axes", "AccessAttempt").objects.update(get_data="", post_data="")


class Migration(migrations.Migration):
    dependencies = [("accounts", "0002_retired"), ("axes", "0009_add_session_hash")]
    operations = [migrations.RunPython(forget, migrations.RunPython.noop)]
