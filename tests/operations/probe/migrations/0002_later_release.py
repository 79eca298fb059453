from django.db import migrations, models
from django.db.models.functions import Length


def measure(apps, schema_editor):
    apps.get_model("probe", "Record").objects.update(length=Length("name"))


class Migration(migrations.Migration):
    dependencies = [("probe", "0001_initial")]
    operations = [
        migrations.RenameField("Record", "title", "name"),
        migrations.AddField("Record", "length", models.IntegerField(default=0)),
        migrations.RunPython(measure, migrations.RunPython.noop),
    ]
