"""PostgreSQL and Redis on free loopback ports, with their files in temporary folders."""

import os
import secrets
import shutil
import signal
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Self
from urllib.parse import urlsplit

import psycopg

from benchmarks.sandbox.processes import LOOPBACK, Process, free_port

_NOT_DURABLE = ("fsync=off", "synchronous_commit=off", "full_page_writes=off")


class MissingProgramError(Exception):
    pass


def program(name: str) -> str:
    if found := shutil.which(name):
        return found
    raise MissingProgramError(f"{name} is not installed")


def postgres_programs() -> Path:
    folders = sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True)
    if pg_config := shutil.which("pg_config"):
        answer = subprocess.run([pg_config, "--bindir"], capture_output=True, text=True, check=False)
        folders.insert(0, Path(answer.stdout.strip()))
    for folder in folders:
        if (folder / "initdb").exists():
            return folder
    raise MissingProgramError("the PostgreSQL server is not installed")


@contextmanager
def postgres(*, durable: bool = False) -> Iterator[str]:
    """The URL of a new server. Unless `durable`, it never waits for the disk."""
    programs, port, password = postgres_programs(), free_port(), secrets.token_hex(12)
    with TemporaryDirectory(prefix="vybros-postgres-") as name:
        folder = Path(name)
        owner = _unprivileged_owner(folder)
        _init_cluster(programs, folder, password, owner)
        options = [f"port={port}", f"listen_addresses={LOOPBACK}", "unix_socket_directories="]
        options += [] if durable else _NOT_DURABLE
        command = [str(programs / "postgres"), "-D", "data", *(f"--{option}" for option in options)]
        server = Process(command, folder / "log", cwd=folder, **owner)
        try:
            server.wait_until_it_says("ready to accept connections")
            yield f"postgres://vybros:{password}@{LOOPBACK}:{port}/postgres"
        finally:
            server.stop(signal.SIGQUIT)


def _unprivileged_owner(folder: Path) -> dict[str, Any]:
    """PostgreSQL refuses to run as root."""
    if os.geteuid() != 0:
        return {}
    shutil.chown(folder, "postgres")
    return {"user": "postgres", "group": "postgres", "extra_groups": []}


def _init_cluster(programs: Path, folder: Path, password: str, owner: dict[str, Any]) -> None:
    (folder / "password").write_text(password)
    (folder / "password").chmod(0o644)  # the folder is private
    options = ["--username=vybros", "--pwfile=password", "--auth=scram-sha-256", "--no-sync"]
    locale = ["--encoding=UTF8", "--locale=C.UTF-8", "--lc-messages=C"]
    command = [str(programs / "initdb"), "-D", "data", *options, *locale]
    subprocess.run(command, cwd=folder, stdout=subprocess.DEVNULL, check=True, **owner)


@contextmanager
def new_database(server_url: str) -> Iterator[str]:
    """The URL of an empty database on that server, which is dropped afterwards."""
    name = f"vybros_temporary_{secrets.token_hex(6)}"
    with psycopg.connect(server_url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
    try:
        yield urlsplit(server_url)._replace(path=f"/{name}").geturl()
    finally:
        with psycopg.connect(server_url, autocommit=True) as server:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


class Redis:
    """A server that keeps nothing on disk. After `kill`, `start` brings it back empty at the same `url`."""

    def __init__(self) -> None:
        self._program, self._port = program("redis-server"), free_port()
        self._password = secrets.token_hex(12)
        self.url = f"redis://:{self._password}@{LOOPBACK}:{self._port}/0"

    def __enter__(self) -> Self:
        self._folder = TemporaryDirectory(prefix="vybros-redis-")
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()
        self._folder.cleanup()

    def start(self) -> None:
        options = ["--bind", LOOPBACK, "--port", str(self._port), "--requirepass", self._password]
        folder = Path(self._folder.name)
        self._server = Process([self._program, *options, "--save", ""], folder / "log", cwd=folder)
        self._server.wait_until_it_says("Ready to accept connections")

    def kill(self) -> None:
        self._server.kill()
