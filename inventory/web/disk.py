"""Knows a full disk by the errors of files, SQLite and PostgreSQL, and remembers that this process met one."""

import errno
import sqlite3
import time
from dataclasses import dataclass

DISK_FULL = (
    "На диске сервера нет места или он не принимает запись, поэтому действие не выполнено. "
    "Сохранённые данные целы. Сообщите администратору и повторите, когда место освободится."
)
_ERRNOS = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
# SQLite says FULL for ENOSPC alone. A quota, a limit on a file's size and a WAL index that cannot grow are IOERR.
_SQLITE_CODES = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_WRITE, sqlite3.SQLITE_IOERR_SHMSIZE)
_POSTGRESQL_DISK_FULL = "53100"


@dataclass
class LastRefusal:
    at: float | None = None  # by the monotonic clock


last_refusal = LastRefusal()


def met_full_disk(fault: BaseException | None) -> bool:
    """Looks at the earlier errors too: a rollback that fails hides the first one. The health check is told."""
    while fault is not None:
        if (
            (isinstance(fault, OSError) and fault.errno in _ERRNOS)
            or getattr(fault, "sqlite_errorcode", None) in _SQLITE_CODES
            or getattr(fault, "sqlstate", None) == _POSTGRESQL_DISK_FULL
        ):
            last_refusal.at = time.monotonic()
            return True
        fault = fault.__cause__ or fault.__context__
    return False
