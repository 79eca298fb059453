from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("jobs", "0001_initial")]

    operations = [
        migrations.AddField("job", "background", models.BooleanField(default=False)),
        migrations.AddField("job", "moved_at", models.DateTimeField(null=True)),
        migrations.AddField("job", "party", models.BigIntegerField(db_index=True, null=True)),
        migrations.AddField("job", "seconds", models.FloatField(default=0)),
    ]
