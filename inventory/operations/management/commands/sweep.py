from contextlib import suppress
from typing import Any

from django.core.management import BaseCommand

from inventory.jobs.sweeping import sweep_for_ever


class Command(BaseCommand):
    help = "Keep sending lost jobs to the Celery workers. An installation with Redis needs one of these."
    requires_system_checks: list[str] = []

    def handle(self, *args: Any, **options: Any) -> None:
        with suppress(KeyboardInterrupt):
            sweep_for_ever()
