"""What the settings take from the machine: the assets, the data, the database and the secret key."""

import logging
import os
import secrets
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import dj_database_url

_PACKAGE = Path(__file__).resolve().parent
INSTALLED = (_PACKAGE / "_assets").is_dir()
ASSETS_DIR = _PACKAGE / "_assets" if INSTALLED else _PACKAGE.parent
_SQLITE = {
    "transaction_mode": "IMMEDIATE",
    "timeout": 60,
    "init_command": "PRAGMA journal_mode=WAL; PRAGMA mmap_size=268435456",
}
_POSTGRESQL = {"connect_timeout": 5}
_KEY_READS = 20


def data_dir() -> Path:
    default = Path.home() / ".vybros" if INSTALLED else _PACKAGE.parent / "data"
    return Path(os.environ.get("VYBROS_DATA_DIR") or default).resolve()


def database(folder: Path) -> dict[str, Any]:
    url = os.environ.get("DATABASE_URL")
    embedded = {"ENGINE": "django.db.backends.sqlite3", "NAME": folder / "vybros.sqlite3"}
    chosen: dict[str, Any] = dict(dj_database_url.parse(url)) if url else embedded
    options = _SQLITE if chosen["ENGINE"].endswith("sqlite3") else _POSTGRESQL
    reused = {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
    return chosen | reused | {"OPTIONS": options | chosen.get("OPTIONS", {})}


def stored_secret_key(folder: Path) -> str:
    """Made on the first start. Where nothing can be written, the commands that need no database still run."""
    path, key = folder / "secret-key", secrets.token_urlsafe(50)
    try:
        if not path.exists():
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            with suppress(FileExistsError):  # of processes that start together, the first one wins
                _write_key(path, key, "x")
        for _ in range(_KEY_READS):  # the winner may not have written it yet
            if stored := path.read_text().strip():
                return stored
            time.sleep(0.05)
        _write_key(path, key, "w")  # a crash or a full disk left it empty
    except OSError as fault:
        logging.getLogger(__name__).warning(
            "The secret key cannot be stored, so each start signs everyone out. Set VYBROS_SECRET_KEY. %s",
            fault,
        )
    return key


def _write_key(path: Path, key: str, mode: str) -> None:
    with open(path, mode, opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
        file.write(key)
