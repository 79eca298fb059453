from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("audit", "0002_action_keys"),
    ]

    operations = [
        migrations.AddField(
            model_name="auditrow",
            name="patch",
            field=models.JSONField(null=True),
        ),
    ]
