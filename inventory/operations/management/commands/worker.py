import os
from typing import Any

from django.core.management import BaseCommand, CommandParser

from inventory.jobs.sweeping import work_while


class Command(BaseCommand):
    help = "Take jobs straight from the database, where there is no Redis. `serve` starts it by itself."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--no-bulk", action="store_true", help="leave bulk work to other workers")
        parser.add_argument("--parent", type=int, help="stop when this process is no longer the parent")

    def handle(self, *args: Any, **options: Any) -> None:
        # On Windows a virtual environment's launcher stands between the two processes.
        parent = None if os.name == "nt" else options["parent"]
        work_while(lambda: parent in (None, os.getppid()), bulk=not options["no_bulk"])
