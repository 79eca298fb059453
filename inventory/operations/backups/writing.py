import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from django.db import connection
from django.db.models import Model
from django.utils import timezone

from inventory.operations.backups.archive import (
    MANIFEST,
    BackupError,
    Manifest,
    Table,
    applied_migrations,
    member_of,
    models_after,
)
from inventory.operations.backups.rows import columns_of, lines_of
from methods import __version__

_BEGIN = {"sqlite": "BEGIN DEFERRED", "postgresql": "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"}


def backup_write(path: Path) -> Manifest:
    """The database as it was at one moment, whichever migrations it has. People can go on working."""
    if path.exists():
        raise BackupError(f"{path} exists already. Choose another name.")
    with _whole_file(path) as file, ZipFile(file, "w", ZIP_DEFLATED) as archive, _snapshot():
        migrations, made_at = applied_migrations(), timezone.now()
        if not migrations:
            raise BackupError("The database is empty. Check DATABASE_URL and VYBROS_DATA_DIR.")
        tables = {name: _write_table(archive, model) for name, model in models_after(migrations).items()}
        manifest = Manifest(
            format="vybros-backup/1",
            version=__version__,
            made_at=made_at,
            migrations=migrations,
            tables=tables,
        )
        archive.writestr(MANIFEST, manifest.model_dump_json())
    return manifest


def _write_table(archive: ZipFile, model: type[Model]) -> Table:
    with archive.open(member_of(model._meta.db_table), "w", force_zip64=True) as member:
        rows = sum(1 for _ in map(member.write, lines_of(model)))
    return Table(columns=columns_of(model), rows=rows)


@contextmanager
def _snapshot() -> Iterator[None]:
    """`atomic` would hold SQLite's write lock, and on PostgreSQL would see others' later commits."""
    with connection.cursor() as cursor:
        cursor.execute(_BEGIN[connection.vendor])
    try:
        yield
    finally:
        connection.connection.rollback()


@contextmanager
def _whole_file(path: Path) -> Iterator[IO[bytes]]:
    """Readable by its owner alone. It gets its name only when it is complete and on the disk."""
    with NamedTemporaryFile(dir=path.parent, suffix=".partial", delete=False) as file:
        try:
            yield file
            file.flush()
            os.fsync(file.fileno())
            file.close()
            os.replace(file.name, path)
        finally:
            file.close()
            Path(file.name).unlink(missing_ok=True)
