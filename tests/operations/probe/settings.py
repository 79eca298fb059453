from config.settings import *  # noqa: F403
from config.settings import INSTALLED_APPS, PRODUCT_APPS

PRODUCT_APPS.append("tests.operations.probe")
INSTALLED_APPS.append("tests.operations.probe")
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
