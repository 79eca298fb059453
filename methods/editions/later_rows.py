"""Gives a stored edition the tables and rows that releases after it have introduced.

They come as the introducing release had them, so that a later correction moves no figure of an inventory that
has begun to use them. `data/releases` keeps them for that; what it does not list is new in this release.
"""

import json
from dataclasses import replace
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path

from methods import __version__
from methods.core.builtin import DATA_DIR, builtin_edition, layouts
from methods.core.tables import Edition, Table

RELEASES_DIR = DATA_DIR / "releases"
# Every edition began with these rows, so one that it lacks was removed on purpose.
_FIRST_ROWS = "first-rows.json"

Tables = dict[str, Table]


def with_later_rows(edition: Edition) -> Edition:
    """What the edition has never changes, and what it has removed does not come back."""
    tables = dict(edition.tables)
    supplied: dict[str, list[str]] = {}
    for introduced in _introduced():
        for name, later in introduced.items():
            own = tables.get(name)
            if own is None and name in _first_rows():
                continue  # a file may leave a whole table out, and `editable` fills it in
            rows = {key: row for key, row in later.rows.items() if own is None or _is_due(name, own, key)}
            if rows:
                own = own or replace(later, rows={})
                tables[name] = replace(own, words=later.words | own.words, rows=own.rows | rows)
                supplied[name] = [*supplied.get(name, []), *rows]
    return Edition(edition.title, tables, supplied) if supplied else edition


def _is_due(name: str, own: Table, key: str) -> bool:
    return key not in own.rows and key not in own.removed and not is_withheld(name, key)


def is_later(table: str, row: str) -> bool:
    return any(table in introduced and row in introduced[table].rows for introduced in _introduced())


def is_withheld(table: str, row: str) -> bool:
    """A later row that a scheme would read without being asked to. It would move an old edition's figures."""
    pattern = _unasked_rows().get(table, "")
    first = next((introduced[table].rows for introduced in _introduced() if table in introduced), {})
    came_with_table = table not in _first_rows() and row in first
    return fnmatchcase(row, pattern) and is_later(table, row) and not came_with_table


@cache
def _unasked_rows() -> dict[str, str]:
    return {name: layout.read_unasked for name, layout in layouts().items()}


@cache
def _first_rows() -> dict[str, list[str]]:
    rows: dict[str, list[str]] = json.loads((RELEASES_DIR / _FIRST_ROWS).read_text(encoding="utf-8"))
    return rows


@cache
def _introduced() -> list[Tables]:
    """By each release after the first, the oldest first. The last is this one's."""
    paths = sorted(RELEASES_DIR.glob("[0-9]*.json"), key=lambda path: tuple(map(int, path.stem.split("."))))
    recorded = [Edition.from_text(path.stem, path.read_text(encoding="utf-8")).tables for path in paths]
    return [*recorded, _unrecorded(recorded)]


def _unrecorded(recorded: list[Tables]) -> Tables:
    found = {}
    for name, table in builtin_edition().tables.items():
        seen = set(_first_rows().get(name, ())).union(*(t[name].rows for t in recorded if name in t))
        if rows := {key: row for key, row in table.rows.items() if key not in seen}:
            found[name] = replace(table, rows=rows)
    return found


def record_release() -> Path:
    """Keeps what this release introduces, for the releases after it."""
    path = RELEASES_DIR / f"{__version__}.json"
    text = Edition(__version__, _introduced()[-1]).as_text()
    with path.open("x", encoding="utf-8") as file:
        file.write(f"{text}\n")
    return path
