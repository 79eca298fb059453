"""An edit stores only what changed, and every past state still comes back."""

import json
from copy import deepcopy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inventory.audit.models import AuditRow
from inventory.audit.patches import patch_of, undone
from inventory.history.states import states_fill
from inventory.sources.models import Site
from inventory.sources.services.sites import site_create
from inventory.sources.services.trash import site_delete, site_restore
from tests.history.editing import edit, values
from tests.history.test_history import entries, revert
from tests.support import driveway

KEYS = st.sampled_from(["id", "was", "now", "keys", "items"])
JSON = st.recursive(
    st.sampled_from([None, 0, 2.5, "a", "b"]),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(KEYS, inner, max_size=3),
    max_leaves=10,
)
GROUPS = st.lists(st.fixed_dictionaries({"id": st.sampled_from("abcd")}, optional={"n": JSON}), max_size=5)


@settings(max_examples=100, deadline=None)
@given(st.tuples(JSON, JSON) | st.tuples(GROUPS, GROUPS))
def test_any_change_is_undone_exactly(sides):
    was, now = sides
    kept = deepcopy(now)
    assert (undone(now, json.loads(json.dumps(patch_of(was, now)))), now) == (was, kept)


def test_a_row_of_a_large_site_is_as_small_as_its_change(engineer, site):
    group = driveway()["inputs"]["groups"][0]
    groups = [group | {"id": f"g{number}"} for number in range(300)]
    changed = (groups, [group | {"id": "new"}, *groups], groups[1:], [*groups[2:], groups[1]])
    for each in changed:
        edit(engineer, site, inputs={"length_km": 0.5, "groups": each})
    edit(engineer, site, name="Другое имя")
    rows = AuditRow.objects.values_list("before", "after", "patch")[:4]
    assert rows[0] == (None, None, {"version": 6, "keys": {"name": {"was": "Проезд", "now": "Другое имя"}}})
    assert max(len(json.dumps(row)) for row in rows) < 700


@pytest.mark.parametrize("old", [(), (0, 1), (1, 3)], ids=["new rows", "old then new", "interleaved"])
def test_every_state_comes_back_across_the_bin(api, engineer, inventory, site, old):
    states, rows = [site.entry], []
    for turn in range(4):
        states.append(edit(engineer, site, {"per_day": 20 + turn}, name=f"Имя {turn}").entry)
        rows.append(AuditRow.objects.first().pk)
        if turn in old:  # as release 1.0.0 wrote it
            AuditRow.objects.filter(pk=rows[-1]).update(patch=None, before=states[-2], after=states[-1])
        if turn == 1:
            site_delete(engineer, site)
            site_restore(engineer, Site.objects.get(pk=site.pk))
    shown = [values(step["changes"]) for step in entries(api, inventory, site=site.pk, every_save=1)]
    assert [step[-1] for step in shown if step] == [("22", "23"), ("21", "22"), ("20", "21"), ("10", "20")]
    site_delete(engineer, site)
    rival = site_create(engineer, inventory, driveway())
    assert revert(api, site, rows[0])["site"]["number"] != rival.number
    site_delete(engineer, rival)
    for turn, row in enumerate(rows):
        assert revert(api, site, row)["site"] == states[turn]
        assert revert(api, site, row, state="after")["site"] == states[turn + 1]


def test_an_edit_saved_while_the_history_is_read_is_left_out(engineer, site):
    original = site.entry
    edit(engineer, site, {"per_day": 20})
    row, seen = AuditRow.objects.first(), Site.objects.get(pk=site.pk)
    edit(engineer, site, {"per_day": 30})
    states_fill([row], [seen])
    assert (row.before, row.after) == (original, seen.entry)


def test_a_state_is_not_guessed_where_a_patch_does_not_fit(api, engineer, inventory, site):
    entry = edit(engineer, site, name="Новое имя").entry
    Site._base_manager.filter(pk=site.pk).update(entry=entry | {"name": "Мимо истории"})
    [run] = entries(api, inventory, site=site.pk)
    assert run["changes"] == []
    revert(api, site, run["first_row"], status=400)
