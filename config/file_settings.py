"""For the commands that work on files alone. Without the application they start several times sooner."""

INSTALLED_APPS = ["methods", "reports"]
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
USE_I18N = False
