"""What the settings take from the machine: where the assets and the data are, and the secret key."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
INSTALLED = (_PACKAGE / "_assets").is_dir()
ASSETS_DIR = _PACKAGE / "_assets" if INSTALLED else _PACKAGE.parent


def data_dir() -> Path:
    default = Path.home() / ".vybros" if INSTALLED else _PACKAGE.parent / "data"
    return Path(os.environ.get("VYBROS_DATA_DIR") or default).resolve()


def stored_secret_key(folder: Path) -> str:
    """Made on the first start. Where nothing can be written, the commands that need no database still run."""
    path = folder / "secret-key"
    try:
        if not path.exists():
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            with tempfile.NamedTemporaryFile("w", dir=folder, delete=False) as file:
                file.write(secrets.token_urlsafe(50))
            with suppress(FileExistsError):  # of processes that start together, the first one wins
                os.link(file.name, path)
            os.unlink(file.name)
        return path.read_text().strip()
    except OSError:
        return secrets.token_urlsafe(50)
