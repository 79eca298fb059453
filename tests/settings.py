import os
import tempfile

os.environ["VYBROS_DATA_DIR"] = os.path.join(tempfile.gettempdir(), f"vybros-tests-{os.getpid()}")

from config.settings import *  # noqa: F403
from config.settings import DATA_DIR, DATABASES

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
REDIS_URL = ""
WHITENOISE_AUTOREFRESH = True  # or each test client would list all static files as it starts
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, as in production: the live server's threads each need a connection of their own.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "tests.sqlite3")}
DATABASES["default"]["CONN_MAX_AGE"] = 0
