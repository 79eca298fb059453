from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser

from inventory.accounts.models import User
from inventory.organisations.services.profiles import reset_link_issue


class Command(BaseCommand):
    help = "Print a single-use link at which a user sets a new password. It needs no SMTP."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")

    def handle(self, *args: Any, **options: Any) -> None:
        user = User.objects.filter(username=options["username"]).first()
        if user is None:
            raise CommandError(f"There is no user {options['username']}.")
        self.stdout.write(reset_link_issue(settings.PUBLIC_URL or "http://127.0.0.1:8000", user))
