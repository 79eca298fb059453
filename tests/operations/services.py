"""`python -m tests.operations.services COMMAND...` runs a command with DATABASE_URL set to a throw-away PostgreSQL."""

import os
import signal
import subprocess
import sys

import pytest

from benchmarks.sandbox.servers import MissingProgramError, postgres, postgres_programs, program


def require_services():
    """CI must not pass by skipping."""
    try:
        postgres_programs()
        program("redis-server")
    except MissingProgramError as fault:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(str(fault))


def main(command):
    if not command:
        return __doc__
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(128 + signal.SIGTERM))
    try:
        with postgres() as url:
            return subprocess.run(command, env={**os.environ, "DATABASE_URL": url}, check=False).returncode
    except MissingProgramError as fault:
        return str(fault)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
