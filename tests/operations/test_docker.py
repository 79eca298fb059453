"""There is no Docker engine in CI, so the compose file's own commands are run natively."""

import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import yaml

from benchmarks.sandbox.installation import Installation
from benchmarks.sandbox.processes import LOOPBACK, free_port, wait_for
from inventory.operations.subprocesses import PYTHON, VYBROS
from tests.operations.journey import first_pdf
from tests.operations.probe import data
from tests.support import PASSWORD, driveway, inventory_of

ROOT = Path(__file__).parents[2]
SECRETS = {"POSTGRES_PASSWORD": "p0stgres", "REDIS_PASSWORD": "r3dis", "VYBROS_SECRET_KEY": "k3y" * 20}
NATIVE = {"vybros": VYBROS, "celery": (*PYTHON, "-m", "celery"), "python": (sys.executable,)}


def services(variables):
    """With `${NAME:-default}` and `${NAME:?message}` filled in, as Compose does it."""

    def value(found):
        return variables[found[1]] if found[2] == "?" else variables.get(found[1], found[3])

    text = (ROOT / "docker/compose.yaml").read_text()
    return yaml.safe_load(re.sub(r"\$\{(\w+):([-?])([^}]*)\}", value, text))["services"]


def native(command):
    return [*NATIVE.get(command[0], command[:1]), *command[1:]]


@pytest.mark.parametrize("name", SECRETS)
def test_no_secret_has_a_default(name):
    with pytest.raises(KeyError, match=name):
        services({other: value for other, value in SECRETS.items() if other != name})


def test_services_wait_only_for_those_with_a_health_check_and_publish_only_on_loopback():
    found = services(SECRETS)
    assert {"web", "worker", "sweeper", "postgres", "redis"} <= set(found)
    for service in found.values():
        assert all("healthcheck" in found[other] for other in service.get("depends_on", {}))
        assert all(port.startswith("127.0.0.1:") for port in service.get("ports", []))


def test_image_is_given_all_that_the_wheel_is_built_from():
    admitted = {
        line[1:] for line in (ROOT / ".dockerignore").read_text().splitlines() if line.startswith("!")
    }
    wheel = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]["targets"]["wheel"]
    assert {*wheel["packages"], *wheel["force-include"], "pyproject.toml", "requirements/run.txt"} <= admitted


@pytest.mark.services
def test_commands_of_the_compose_file_make_a_pdf(empty_database):
    compose, redis_port = services(SECRETS), str(free_port())
    variables = {name: str(value or "") for name, value in compose["web"]["environment"].items()}
    variables["DATABASE_URL"] = empty_database
    variables["REDIS_URL"] = variables["REDIS_URL"].replace("@redis:6379", f"@{LOOPBACK}:{redis_port}")
    assert LOOPBACK in variables["REDIS_URL"]
    with Installation(**variables) as installation:
        port = str(installation.client.port)
        installation.start(
            [*compose["redis"]["command"], "--bind", LOOPBACK, "--port", redis_port], "Ready to"
        )
        web = native([word.replace("0.0.0.0", LOOPBACK) for word in compose["web"]["command"]])
        installation.start([*web, "--port", port], "Vybros is at")
        worker = installation.start(native(compose["worker"]["command"]), " ready.")
        installation.start(native(compose["quick-worker"]["command"]), " ready.").stop()
        installation.start(native(compose["sweeper"]["command"]), "the sweeper is running")
        check = [word.replace(":8000/", f":{port}/") for word in compose["web"]["healthcheck"]["test"][1:]]
        subprocess.run(native(check), check=True, env={"no_proxy": "*"})
        installation.call(data.make_users)
        engineer = installation.client.with_token("engineer", PASSWORD)
        inventory = engineer.api("POST", "inventories/import/", inventory_of(driveway()))
        assert "ООО «Проба»" in first_pdf(engineer, inventory["id"]).pages[0].extract_text()
        wait_for(lambda: "(export) is done after attempt 1" in worker.output, "the worker's line")
        assert (installation.folder / "appendonlydir").is_dir()
