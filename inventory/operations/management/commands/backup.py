from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.db import OperationalError

from inventory.operations.backups.archive import BackupError
from inventory.operations.backups.writing import backup_write


class Command(BaseCommand):
    help = "Write all the data to one archive. The server may be running."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("archive", type=Path, help="a new file, such as vybros-2026-01-20.zip")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            manifest = backup_write(options["archive"])
        except (BackupError, OSError, OperationalError) as fault:
            raise CommandError(f"No backup was made. {fault}") from None
        self.stdout.write(f"Wrote {manifest.rows} rows to {options['archive']}")
