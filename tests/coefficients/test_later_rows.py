"""An edition meets the releases after it."""

import json
import shutil
from datetime import timedelta

import pytest
from django.utils import timezone

from methods import models
from methods.core import builtin
from methods.core.builtin import builtin_edition
from methods.core.inventory import calculate
from methods.core.tables import Edition
from methods.editions import editing, later_rows, rules
from methods.editions.file import edition_file, read_edition
from methods.editions.later_rows import record_release, with_later_rows
from methods.editions.places import Place
from tests.support import TRUCK, driveway, inventory_of

WASHES = "depots1998/parts_wash.csv"
NEW_WASH = "steam,Мойка паром,0150,{},g/s,recalled,\n"
STEAM = Place("parts_wash", "steam")


def forget():
    for module in (builtin, later_rows, rules):
        for function in vars(module).values():
            getattr(function, "cache_clear", lambda: None)()


@pytest.fixture
def release(tmp_path, monkeypatch):
    """Gives a function that moves on to a release whose files have these lines more than today's."""
    today, folder = builtin.DATA_DIR, tmp_path / "data"
    shutil.copytree(today, folder)
    monkeypatch.setattr(builtin, "DATA_DIR", folder)
    monkeypatch.setattr(later_rows, "RELEASES_DIR", folder / "releases")

    def move_on(version, lines):
        for name, text in lines.items():
            old = (today / name).read_text(encoding="utf-8") if (today / name).exists() else ""
            (folder / name).write_text(old + text, encoding="utf-8")
        monkeypatch.setattr(later_rows, "__version__", version)
        forget()

    yield move_on
    forget()


def reloaded(edition):
    return with_later_rows(Edition.from_text(edition.title, edition.as_text()))


def through_a_file(edition):
    return read_edition(json.loads(edition_file(edition)))


def steam(edition):
    return edition.cell("parts_wash", "steam", "0150").value


@pytest.mark.parametrize("load", [reloaded, through_a_file])
def test_a_row_and_a_table_come_from_the_release_that_introduced_them(release, load):
    old = builtin_edition()
    table = '\n[steam_loss]\ntitle = "Пар"\nrow = ["name"]\nvalues = ["value"]\n'
    for version, value in (("9.9.0", 1), ("9.10.0", 2), ("9.11.0", 3)):
        new_table = {"workshops/tables.toml": table, "workshops/steam_loss.csv": f"name,value\nall,{value}\n"}
        release(version, {WASHES: NEW_WASH.format(value), **new_table})
        assert (steam(load(old)), load(old).cell("steam_loss", "all", "value").value) == (1, 1)
        assert steam(load(builtin_edition())) == value
        record_release()


@pytest.mark.parametrize("load", [reloaded, through_a_file])
def test_a_removed_row_stays_removed_whenever_it_came(release, load):
    old = editing.without_row(builtin_edition(), Place("parts_wash", "alkali"))
    release("9.0.0", {WASHES: NEW_WASH.format(1)})
    trimmed = editing.without_row(load(old), STEAM)
    record_release()
    release("9.1.0", {WASHES: NEW_WASH.format(1) + "soap,Мыло,0155,1,g/s,recalled,\n"})
    for edition in (load(trimmed), load(editing.with_corrections(builtin_edition(), load(trimmed)))):
        assert {"alkali", "steam", "soap"} & set(edition.rows("parts_wash")) == {"soap"}
    assert steam(load(editing.restored(load(trimmed), STEAM))) == 1


def test_an_admins_own_row_is_not_replaced_by_a_later_one_of_its_key(release):
    own = editing.with_new_row(
        builtin_edition(), "parts_wash", ["steam"], "Своя", {"unit": "g/s", "source": "к"}
    )
    own = editing.with_edits(own, [editing.Edit(STEAM._replace(column="0150"), 7, "Книга")])
    release("9.0.0", {WASHES: NEW_WASH.format(1)})
    assert steam(through_a_file(own)) == 7


@pytest.mark.parametrize("load", [reloaded, through_a_file])
def test_a_row_that_a_scheme_would_read_unasked_moves_no_old_figure(release, load):
    site = driveway()
    petrol = {
        "category": "car",
        "size_class": 2,
        "engine": "carburettor",
        "fuel": "petrol",
        "catalyst": "two_way",
    }
    site["inputs"]["groups"][0]["vehicle"] = TRUCK | petrol

    def co(edition):
        return calculate(inventory_of(site), edition)["totals"]["0337"]["gross_t"]

    old = builtin_edition()
    before = co(old)
    lines = {
        "depots1998/catalyst.csv": "car,cis,two_way,run_and_idle,CO,0.5,recalled,\n",
        "depots1998/size_classes.csv": "trailer,1,0,,t,любой\n",
    }
    release("9.0.0", lines)
    assert (co(load(old)), co(builtin_edition())) == (before, pytest.approx(before / 2))


def test_new_built_in_tables_become_current_whatever_the_clock_said_before(db, release):
    old = models.Edition.objects.current()
    models.Edition.objects.filter(pk=old.pk).update(chosen_at=timezone.now() + timedelta(days=1))
    release("9.0.0", {WASHES: NEW_WASH.format(1)})
    assert models.Edition.objects.current().previous_id == old.pk
