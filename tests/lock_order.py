"""Watches which rows each transaction locks or changes, on any database, and finds those out of LOCK_ORDER."""

import sys
import traceback
from contextlib import closing
from weakref import WeakKeyDictionary

from django.core.exceptions import EmptyResultSet
from django.db import connection, connections
from django.db.models import QuerySet
from django.db.transaction import Atomic

from inventory.web.locks import LOCK_ORDER

ENTERPRISE, INVENTORY = "enterprises.Enterprise", "sources.Inventory"


class Taken:
    def __init__(self):
        self.rows, self.created = set(), []


class LockWatcher:
    def __init__(self, monkeypatch):
        self.faults, self._taken = [], WeakKeyDictionary()
        self._before(monkeypatch, Atomic, "__enter__", self._begin)
        self._before(monkeypatch, QuerySet, "_fetch_all", self._read)
        self._before(monkeypatch, QuerySet, "_insert", self._insert)
        for name in ("update", "_update", "delete"):
            self._before(monkeypatch, QuerySet, name, self._take)

    @staticmethod
    def _before(monkeypatch, owner, name, watch):
        original = getattr(owner, name)

        def watched(target, /, *args, **kwargs):
            watch(target, *args)
            return original(target, *args, **kwargs)

        monkeypatch.setattr(owner, name, watched)

    def _begin(self, block):
        caller = sys._getframe(2).f_globals["__name__"]
        block.is_of_a_test = block._from_testcase or caller.startswith("tests.")
        if self._current() is None:
            self._taken[connections["default"]] = Taken()

    def _current(self):
        """A transaction that a test opens around several writes is none of the product's."""
        if any(not getattr(block, "is_of_a_test", True) for block in connection.atomic_blocks):
            return self._taken.get(connections["default"])
        return None

    def _insert(self, rows, objects, *_):
        if (taken := self._current()) and rows.model._meta.label in LOCK_ORDER:
            taken.created += objects

    def _read(self, rows):
        if rows._result_cache is None and rows.query.select_for_update:
            if rows.model._meta.label in LOCK_ORDER and not rows.query.select_for_no_key_update:
                self._fault(f"{rows.model._meta.label} is locked without `held`")
            self._take(rows)

    def _take(self, rows, *_):
        label, taken = rows.model._meta.label, self._current()
        if taken is None or label not in LOCK_ORDER:
            return
        own = {(type(row)._meta.label, row.pk) for row in taken.created}
        if new := {(label, pk) for pk in _keys(rows)} - taken.rows - own:
            labels = [each for each, _ in (*taken.rows, *new)]
            if later := set(labels) & set(LOCK_ORDER[LOCK_ORDER.index(label) + 1 :]):
                self._fault(f"{label} is locked after {', '.join(sorted(later))}")
            if label == INVENTORY and labels.count(INVENTORY) > 1 and ENTERPRISE not in labels:
                self._fault("several inventories are locked without their enterprise")
            taken.rows |= new

    def _fault(self, what):
        calls = [frame.name for frame in traceback.extract_stack() if "/services" in frame.filename]
        self.faults.append(f"{what}, in {' > '.join(calls)}")


def _keys(rows):
    """Past Django's cursor, so that tests which count queries do not see it."""
    query = rows.values_list("pk").query
    query.select_for_update = False
    try:
        statement = query.get_compiler(connection=connections["default"]).as_sql()
    except EmptyResultSet:
        return []
    with closing(connection.create_cursor()) as cursor:
        return [pk for (pk,) in cursor.execute(*statement).fetchall()]
