import os
import sys
from getpass import getpass
from typing import Any

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError, CommandParser, call_command
from django.utils import translation

from inventory.accounts.models import User
from inventory.organisations.services.admins import admin_create

VARIABLE = "VYBROS_ADMIN_PASSWORD"


class Command(BaseCommand):
    help = f"Migrate, then create an admin. The password comes from {VARIABLE}, or else from a prompt."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username", nargs="?", default="admin")
        parser.add_argument("--email", default="")

    def handle(self, *args: Any, **options: Any) -> None:
        call_command("migrate", verbosity=0)
        admin = User(username=User.normalize_username(options["username"]), email=options["email"])
        if User.objects.filter(username__iexact=admin.username).exists():
            raise CommandError(f"{admin.username} already exists. For a lost password, run reset_password.")
        with translation.override("en"):
            try:
                admin.clean_fields(exclude=["password"])
                password = os.environ.get(VARIABLE) or _ask_password()
                validate_password(password, admin)
            except ValidationError as fault:
                raise CommandError(" ".join(fault.messages)) from None
        admin_create(admin.username, admin.email, password)
        self.stdout.write(f"Created the admin {admin.username}. Sign in and create an organisation.")


def _ask_password() -> str:
    if not sys.stdin.isatty():
        raise CommandError(f"There is no terminal to ask for a password in. Set {VARIABLE}.")
    password = getpass("Password: ")
    if password != getpass("Password again: "):
        raise CommandError("The passwords differ.")
    return password
