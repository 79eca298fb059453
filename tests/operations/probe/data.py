"""Functions that tests run inside an installation, with `Installation.call`."""

import hashlib
import json
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

from django.apps import apps
from django.db.models import JSONField, Value

from inventory.operations.backups.archive import applied_migrations, models_after
from inventory.operations.demo import demo_install
from tests.support import PASSWORD, make_user, run_jobs

AWKWARD = {
    "content": bytes(range(256)) * 3,
    "data": {"я": [1e-300, 0.1 + 0.2, 2**62, '«\\"%s\n😀'], "a": None},
    "share": 0.1 + 0.2,
    "price": Decimal("123456789.125"),
    "day": date(2024, 2, 29),
    "took": timedelta(days=3, microseconds=7),
}
MOMENT = datetime(2026, 1, 20, 23, 59, 59, 123456, UTC)


def make_users():
    for name, organisation in {
        "engineer": "Экопроект",
        "colleague": "Экопроект",
        "rival": "Конкурент",
    }.items():
        make_user(name, organisation=organisation)


def make_demo():
    demo_install(PASSWORD)
    run_jobs()


def records():
    return models_after(applied_migrations())["probe_record"].objects


def make_records():
    """The earlier row points to the later one."""
    parent = records().create(id=40, title="родитель", **AWKWARD)
    child = type(parent).objects.create(id=7, title="json null", parent=parent, data=Value(None, JSONField()))
    child.peers.add(parent)
    records().update(at=MOMENT)


def check_records():
    rows = {row.pk: row for row in records().all()}
    assert {pk: (row.name, row.length) for pk, row in rows.items()} == {
        1: ("seeded", 6),
        7: ("json null", 9),
        40: ("родитель", 8),
    }
    assert {name: getattr(rows[40], name) for name in AWKWARD} == AWKWARD
    assert {row.at for row in rows.values()} == {MOMENT}
    assert (rows[7].parent_id, [peer.pk for peer in rows[7].peers.all()]) == (40, [40])
    assert [row.pk for row in records().filter(data__isnull=True)] == [1]
    return records().create(name="next").pk


def fingerprints():
    """The number of rows of each model and their digest, read through the ORM as the product reads them."""

    def of(model):
        rows = sorted(
            json.dumps(row, default=_exactly, sort_keys=True) for row in model._base_manager.values()
        )
        return [len(rows), hashlib.sha256("".join(rows).encode()).hexdigest()]

    return {model._meta.label: of(model) for model in apps.get_models(include_auto_created=True)}


def _exactly(value):
    return bytes(value).hex() if isinstance(value, bytes | memoryview) else str(value)


def count_records():
    return records().count()
