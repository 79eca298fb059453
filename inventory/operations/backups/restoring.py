import re
import zlib
from collections.abc import Collection
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

from django.core.exceptions import ValidationError
from django.core.management.color import no_style
from django.core.management.sql import emit_post_migrate_signal
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model

from inventory.operations.backups.archive import (
    MANIFEST,
    BackupError,
    Manifest,
    Migration,
    applied_migrations,
    member_of,
    models_after,
)
from inventory.operations.backups.rows import columns_of, insert_lines
from methods import __version__

# What an installation holds by itself after a first start and a failed sign-in. Editions are judged apart.
_NOBODY_S_DATA = re.compile("django_migrations|django_content_type|django_session|auth_permission|axes_.*")
_DAMAGE = (BadZipFile, zlib.error, EOFError, KeyError, ValueError, TypeError, RuntimeError, ValidationError)


def backup_restore(path: Path) -> Manifest:
    """Build the tables as the archive had them, fill them, and migrate on: all in one transaction."""
    with path.open("rb") as file:
        try:
            archive = ZipFile(file)
            manifest = _checked_manifest(archive)
        except (*_DAMAGE, OSError):
            raise BackupError(f"{path} is damaged, or is not a backup of Vybros.") from None
        models = _models_of(manifest)
        # SQLite changes tables inside a transaction only if its checks of keys were switched off before it.
        with connection.constraint_checks_disabled(), transaction.atomic():
            _drop_unused_tables()
            _migrate(manifest.migrations)
            _fill(archive, manifest, models)
            _migrate(MigrationLoader(None).graph.nodes)
            emit_post_migrate_signal(verbosity=0, interactive=False, db=connection.alias)
    return manifest


def _checked_manifest(archive: ZipFile) -> Manifest:
    if damaged := archive.testzip():
        raise BadZipFile(damaged)
    return Manifest.model_validate_json(archive.read(MANIFEST))


def _models_of(manifest: Manifest) -> dict[str, type[Model]]:
    if _release(manifest.version) > _release(__version__):
        raise BackupError(f"The data is from a newer Vybros ({manifest.version}). Upgrade this one first.")
    models = models_after(manifest.migrations)
    stored = {name: table.columns for name, table in manifest.tables.items()}
    if stored != {name: columns_of(model) for name, model in models.items()}:
        raise BackupError("The archive is damaged: its tables are not those of its migrations.")
    return models


def _release(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)[:3]]


def _drop_unused_tables() -> None:
    tables, models = connection.introspection.table_names(), models_after(applied_migrations())
    for table in tables:
        if not _NOBODY_S_DATA.fullmatch(table) and (table not in models or _has_data(models[table])):
            raise BackupError(f"The database is not empty (table {table}). Restore into a new one.")
    with connection.cursor() as cursor:
        for table in tables:
            cursor.execute(connection.SchemaEditorClass.sql_delete_table % {"table": _quoted(table)})


def _quoted(table: str) -> str:
    return connection.ops.quote_name(table)


def _has_data(model: type[Model]) -> bool:
    not_built_in = {"builtin_digest": None} if model._meta.label == "methods.Edition" else {}
    return model._base_manager.filter(**not_built_in).exists()


def _migrate(wanted: Collection[Migration]) -> None:
    def settle(action: str, *_: Any) -> None:
        """PostgreSQL alters no table whose deferred checks are still due."""
        if action == "apply_start" and connection.vendor == "postgresql":
            connection.check_constraints()

    executor = MigrationExecutor(connection, settle)
    latest = executor.loader.graph.leaf_nodes()
    steps = executor.migration_plan(latest)
    executor.migrate(latest, [step for step in steps if (step[0].app_label, step[0].name) in wanted])


def _fill(archive: ZipFile, manifest: Manifest, models: dict[str, type[Model]]) -> None:
    connection.check_constraints()
    # A migration may have added rows, and the archive has those too.
    connection.ops.execute_sql_flush(connection.ops.sql_flush(no_style(), list(models)))
    for table, model in models.items():
        _fill_table(archive, model, manifest.tables[table].rows)
    try:
        connection.check_constraints()
    except IntegrityError as fault:
        raise BackupError(f"The archive is damaged: {fault}") from None
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)


def _fill_table(archive: ZipFile, model: type[Model], rows: int) -> None:
    table = model._meta.db_table
    try:
        with archive.open(member_of(table)) as member:
            found = insert_lines(model, member)
    except (DataError, IntegrityError) as fault:
        raise BackupError(f"This database cannot hold a row of {table}: {fault}") from None
    except _DAMAGE:
        raise BackupError(f"The archive is damaged: {table} cannot be read.") from None
    if found != rows:
        raise BackupError(f"The archive is damaged: {table} has {found} rows of {rows}.")
