import os
import secrets
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser, call_command

from inventory.operations.demo import USERS, DemoError, demo_install
from inventory.operations.subprocesses import VYBROS, child_environment
from inventory.operations.web_server import web_server
from methods.models import Edition


class Command(BaseCommand):
    help = "Migrate, then serve the product. Without REDIS_URL it also runs the local workers."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--demo", action="store_true", help="add the demo organisations and their data")
        parser.add_argument("--host", default="127.0.0.1")
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--threads", type=int, default=8, help="requests served at once")

    def handle(self, *args: Any, **options: Any) -> None:
        call_command("migrate", verbosity=0)
        Edition.objects.builtin()
        sign_ins = _demo() if options["demo"] else ""
        try:
            server = web_server(options["host"], options["port"], options["threads"])
        except OSError as fault:
            raise CommandError(
                f"Cannot listen on port {options['port']}: {fault.strerror}. Try --port."
            ) from None
        signal.signal(signal.SIGTERM, lambda *_: sys.exit())
        with _local_workers():
            self.stdout.write(f"Vybros is at http://{options['host']}:{options['port']}/{sign_ins}")
            self.stdout.flush()
            server.run()


def _demo() -> str:
    password = os.environ.get("VYBROS_DEMO_PASSWORD") or secrets.token_urlsafe(9)
    try:
        demo_install(password)
    except DemoError as fault:
        raise CommandError(fault) from None
    return f"\nSign in as {', '.join(USERS)}\nPassword: {password}"


@contextmanager
def _local_workers() -> Iterator[None]:
    """Two processes, restarted if they die. One takes no long job, so that a short one never waits for it."""
    stopped = threading.Event()
    flags: list[list[str]] = [] if settings.REDIS_URL else [[], ["--no-bulk"]]
    keepers = [threading.Thread(target=_keep_running, args=(own, stopped)) for own in flags]
    for keeper in keepers:
        keeper.start()
    try:
        yield
    finally:
        stopped.set()
        for keeper in keepers:
            keeper.join()


def _keep_running(flags: list[str], stopped: threading.Event) -> None:
    command = [*VYBROS, "worker", "--parent", str(os.getpid()), *flags]
    environment = child_environment() | {"VYBROS_DATA_DIR": str(settings.DATA_DIR)}
    while not stopped.is_set():
        # In a session of its own, Ctrl+C reaches only this process, which then stops the worker.
        with subprocess.Popen(command, env=environment, start_new_session=True) as worker:
            while not stopped.wait(0.5) and worker.poll() is None:
                pass
            worker.terminate()
