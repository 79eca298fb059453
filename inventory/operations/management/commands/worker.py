import logging
import os
import time
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandParser
from django.db import DatabaseError, connection

from inventory.jobs.sweeping import job_run_next, jobs_sweep

IDLE_SECONDS = 0.2

logger = logging.getLogger(__name__)


class Command(BaseCommand):
    help = "Take jobs straight from the database, where there is no Redis. `serve` starts it by itself."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--no-bulk", action="store_true", help="leave bulk work to other workers")
        parser.add_argument("--parent", type=int, help="stop when this process is no longer the parent")

    def handle(self, *args: Any, **options: Any) -> None:
        swept_at = 0.0
        while options["parent"] is None or os.name == "nt" or os.getppid() == options["parent"]:
            try:
                if time.monotonic() - swept_at >= settings.JOB_HEARTBEAT_SECONDS:
                    swept_at = time.monotonic()
                    jobs_sweep()
                if not job_run_next(bulk=not options["no_bulk"]):
                    time.sleep(IDLE_SECONDS)
            except DatabaseError as fault:
                logger.warning("the database is unreachable: %s", fault)
                connection.close()
                time.sleep(settings.JOB_HEARTBEAT_SECONDS)
