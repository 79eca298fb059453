from django.db import migrations, models


def seed(apps, schema_editor):
    apps.get_model("probe", "Record").objects.create(title="seeded")


class Migration(migrations.Migration):
    operations = [
        migrations.CreateModel(
            "Record",
            [
                ("id", models.BigAutoField(primary_key=True)),
                ("title", models.CharField(max_length=20)),
                ("parent", models.ForeignKey("self", models.PROTECT, null=True)),
                ("peers", models.ManyToManyField("probe.Record")),
                ("at", models.DateTimeField(auto_now=True)),
                ("content", models.BinaryField(null=True)),
                ("data", models.JSONField(null=True)),
                ("share", models.FloatField(null=True)),
                ("price", models.DecimalField(max_digits=12, decimal_places=3, null=True)),
                ("day", models.DateField(null=True)),
                ("took", models.DurationField(null=True)),
            ],
        ),
        migrations.RunPython(seed),
    ]
