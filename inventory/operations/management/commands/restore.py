from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.db import OperationalError

from inventory.operations.backups.archive import BackupError
from inventory.operations.backups.restoring import backup_restore


class Command(BaseCommand):
    help = "Fill an empty installation from an archive that `backup` wrote. Stop the server first."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("archive", type=Path)

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            manifest = backup_restore(options["archive"])
        except (BackupError, OSError, OperationalError) as fault:
            raise CommandError(f"Nothing was restored. {fault}") from None
        self.stdout.write(f"Restored {manifest.rows} rows, as of {manifest.made_at:%Y-%m-%d %H:%M} UTC")
