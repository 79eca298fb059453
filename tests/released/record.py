"""Records this checkout as a release: `python -m tests.released.record`."""

import gzip
import hashlib
import json
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.sandbox.installation import Installation
from methods import __version__
from tests.released import RELEASED

_LARGE = 40_000


def write(folder, name, content):
    if not isinstance(content, bytes):
        content = json.dumps(content, ensure_ascii=False, separators=(",", ":")).encode() + b"\n"
    if len(content) > _LARGE:
        name, content = f"{name}.gz", gzip.compress(content, mtime=0)
    Path(folder, name).write_bytes(content)


def record_files(folder):
    """Runs inside the installation, so only here can the application be imported."""
    from django.apps import apps
    from django.conf import settings
    from django.db.migrations.loader import MigrationLoader
    from django.test.utils import setup_test_environment

    from methods.core.builtin import builtin_edition
    from methods.core.inventory_file import Header, Site
    from methods.core.scheme import schemes
    from tests.released import answers, interface, population

    setup_test_environment()
    token = population.populate()
    ours = [model for model in apps.get_models() if model._meta.app_config.name in settings.PRODUCT_APPS]
    empty = [model._meta.label for model in ours if not model._base_manager.exists()]
    assert not empty, f"tests/released/population.py makes no record of {empty}"

    api = answers.signed_in("engineer")
    edition = api.client.get(f"/api/v1/editions/{population.OWN_EDITION}/file/").content
    inventory = api.get("api-inventory-file", population.EVERY_SCHEME)
    snapshot = api.client.get(f"/api/v1/submissions/{population.WHOLE_SUBMISSION}/snapshot/").content
    migrations = MigrationLoader(None).disk_migrations.items()
    facts = {
        "token": token,
        "tables": builtin_edition().digest,
        "migrations": {
            ".".join(key): hashlib.sha256(Path(sys.modules[m.__module__].__file__).read_bytes()).hexdigest()
            for key, m in migrations
            if key[0] in {model._meta.app_label for model in ours}
        },
    }
    files = {
        "release": facts,
        "edition": edition,
        "inventory": inventory,
        "submission": snapshot,
        "figures": _figures(edition),
        "answers": answers.answers(answers.ROUTES),
        "schemes": {key: _without_options(api.get("api-scheme", key)) for key in schemes()},
        "file-schema": {model.__name__: model.model_json_schema() for model in (Header, Site)},
        "openapi": api.get("api-schema").content,
        "interface": interface.interface(),
    }
    for name, content in files.items():
        write(folder, f"{name}.json", content)


def _without_options(scheme):
    return {name: scheme[name] for name in ("version", "types", "schema")}


def _figures(edition_file):
    """Every case as this release calculates it, on the recorded edition."""
    from methods.core.inventory import calculate
    from methods.editions.file import read_edition
    from tests.cases import case_names, load_case

    edition = read_edition(json.loads(edition_file))
    files = {
        name: load_case(name, kind) for kind in ("inventories", "published") for name in case_names(kind)
    }
    return {name: {"file": file, "results": calculate(file, edition)} for name, file in files.items()}


def record_tests(folder):
    with TemporaryDirectory() as made, Installation(VYBROS_LOG_LEVEL="ERROR") as installation:
        installation.run("migrate")
        installation.call(record_files, made)
        installation.run("backup", Path(made, "backup.zip"))
        shutil.copytree(made, folder)
    folder.chmod(0o755)


def main():
    from methods.editions.later_rows import record_release

    folder = RELEASED / __version__
    if folder.exists():
        sys.exit(f"{__version__} is recorded already. Raise the version in methods/__init__.py.")
    record_tests(folder)
    print(f"Commit {folder} and {record_release()}")


if __name__ == "__main__":
    # Under its own name, by which the installation imports it.
    from tests.released import record

    record.main()
