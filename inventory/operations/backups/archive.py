"""The archive is a ZIP file: a manifest, and for each table a file with a JSON list for each row."""

from collections.abc import Collection
from datetime import datetime
from typing import Literal

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model
from pydantic import BaseModel

MANIFEST = "manifest.json"
Migration = tuple[str, str]


class BackupError(Exception):
    pass


class Table(BaseModel):
    columns: list[str]
    rows: int


class Manifest(BaseModel):
    format: Literal["vybros-backup/1"]
    version: str
    made_at: datetime
    migrations: list[Migration]
    tables: dict[str, Table]

    @property
    def rows(self) -> int:
        return sum(table.rows for table in self.tables.values())


def member_of(table: str) -> str:
    return f"tables/{table}.jsonl"


def applied_migrations() -> list[Migration]:
    return sorted(MigrationLoader(connection).applied_migrations)


def models_after(migrations: Collection[Migration]) -> dict[str, type[Model]]:
    """The models as those migrations left them, by table. They have no guards and no signals."""
    loader = MigrationLoader(None)
    if unknown := [".".join(key) for key in migrations if key not in loader.graph.nodes]:
        raise BackupError(
            f"The data is from a newer Vybros (migration {unknown[0]}). Upgrade this one first."
        )
    state = loader.graph.make_state(list(migrations), real_apps=loader.unmigrated_apps)
    models = state.apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in models if model._meta.managed and not model._meta.proxy}
