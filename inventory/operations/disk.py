"""The health of the disks, and the answers when one is full."""

import json
import logging
import secrets
import shutil
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from django.db import Error, connection
from waitress.parser import HTTPRequestParser
from waitress.utilities import Error as Refusal

from inventory.repeats.models import KeyedRequest
from inventory.web.disk import DISK_FULL, last_refusal, met_full_disk

LEAST_FREE_BYTES = 50 * 2**20  # the largest upload
REMEMBERED_SECONDS = 60
_TRIAL_BYTES = 2**20

logger = logging.getLogger(__name__)


def disk_state() -> str:
    """Free space shows no quota and no disk of PostgreSQL. So a refused write counts until a trial one passes."""
    if last_refusal.at is not None:
        if time.monotonic() - last_refusal.at < REMEMBERED_SECONDS or not _takes_writes():
            return "full"
        last_refusal.at = None
    try:
        folders = [Path(tempfile.gettempdir())]
        if connection.vendor == "sqlite":
            folders.append(Path(connection.settings_dict["NAME"]).parent)
        free = min(shutil.disk_usage(folder).free for folder in folders)
    except FileNotFoundError:  # gettempdir found no folder that takes a file
        return "full"
    return "ok" if free >= LEAST_FREE_BYTES else "low"


def _takes_writes() -> bool:
    filler = secrets.token_hex(_TRIAL_BYTES // 2)  # random, or PostgreSQL would compress it away
    try:
        with tempfile.TemporaryFile("w") as file:
            file.write(filler)
        KeyedRequest.objects.create(key=filler[:64], reply=filler).delete()
    except (OSError, Error) as fault:
        met_full_disk(fault)
        return False
    return True


class NoRoomForBody(Refusal):
    code, reason = 503, "Service Unavailable"

    def to_response(self, ident: str | None = None) -> Any:
        body = json.dumps({"detail": self.body}, ensure_ascii=False).encode()
        return f"{self.code} {self.reason}", [("Content-Type", "application/json")], body


class BodyParser(HTTPRequestParser):
    """Waitress keeps a large body in a temporary file, and would hang up if that cannot be written."""

    def received(self, data: bytes) -> int:
        body: Any = self.body_rcv
        try:
            consumed = super().received(data)
            if body is not None and self.completed:
                body.getfile().flush()
            return consumed
        except OSError as fault:
            if not met_full_disk(fault):
                raise
            logger.error("no room for a request's body in a temporary file: %s", fault)
        with suppress(OSError):
            self.close()
        self.body_rcv, self.error, self.completed = None, NoRoomForBody(DISK_FULL), True
        return len(data)
