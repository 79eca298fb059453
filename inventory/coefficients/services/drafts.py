"""Starting and editing drafts. Each edit is applied to the draft as it is now, with its row held."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from django.db import transaction
from django.http import Http404

from inventory.accounts.access import require_admin
from inventory.accounts.models import User
from inventory.audit.actions import Action
from inventory.audit.services import audit_record
from inventory.coefficients.inputs import CellEdits
from inventory.coefficients.models import Proposal
from inventory.coefficients.services.news import authors_tell
from inventory.web.errors import ConflictError
from inventory.web.locks import held
from methods.core import tables
from methods.core.findings import InputError
from methods.core.numbers import significant
from methods.editions import editing
from methods.editions.difference import cell_changes, row_changes
from methods.editions.file import read_edition
from methods.editions.places import Place
from methods.editions.workbook import read_edits
from methods.models import Edition

Change = Callable[[tables.Edition], tables.Edition]


def draft_held(user: User, draft: Edition) -> Edition:
    require_admin(user)
    found = held(Edition.objects.filter(pk=draft.pk)).first()
    if found is None:
        raise Http404("Черновик удалён")
    if not found.is_draft:
        raise ConflictError("Опубликованная редакция не меняется. Начните с неё новый черновик")
    return found


def draft_create(user: User, title: str, base: Edition, corrections_from: Edition | None = None) -> Edition:
    content = editing.editable(base.load())
    if corrections_from is not None:
        content = editing.with_corrections(content, corrections_from.load())
    return _created(user, replace(content, title=title), Action.CREATED)


def draft_import(user: User, file: Any) -> Edition:
    """Another installation's edition arrives as a draft, so it is compared and confirmed like any other."""
    return _created(user, read_edition(file), Action.IMPORTED)


@transaction.atomic
def _created(user: User, content: tables.Edition, action: Action) -> Edition:
    draft = Edition(title=content.title.strip(), previous_id=Edition.objects.current().pk)
    draft.store(content)
    audit_record(require_admin(user), action, draft, after={"digest": draft.digest})
    return draft


@transaction.atomic
def draft_rename(user: User, draft: Edition, title: str) -> Edition:
    draft = draft_held(user, draft)
    before, draft.title = draft.title, title.strip()
    draft.save(update_fields=["title"])
    audit_record(user, Action.EDITED, draft, {"title": before}, {"title": draft.title})
    return draft


@transaction.atomic
def draft_delete(user: User, draft: Edition) -> None:
    draft = draft_held(user, draft)
    proposals_reopen(user, list(Proposal.objects.filter(edition=draft).values_list("pk", flat=True)))
    audit_record(user, Action.DELETED, draft, before={"digest": draft.digest})
    draft.delete()


def proposals_reopen(user: User, ids: list[int]) -> None:
    undecided = {"edition": None, "decided_by": None, "decided_at": None}
    Proposal.objects.filter(pk__in=ids).update(state=Proposal.State.WAITING, **undecided)
    authors_tell(user, Proposal.objects.filter(pk__in=ids))


@transaction.atomic
def draft_change(user: User, draft: Edition, action: Action, change: Change, reason: str = "") -> int:
    """Gives the number of cells that changed."""
    draft = draft_held(user, draft)
    old = draft.load()
    new = change(old)
    if new.digest == old.digest:
        return 0
    draft.store(new)
    cells, rows = cell_changes(old, new), row_changes(old, new)
    before: dict[str, Any] = {c.place.key: c.before and vars(c.before) for c in cells}
    after: dict[str, Any] = {c.place.key: c.after and vars(c.after) for c in cells}
    before |= {c.place.key: c.before and [c.before.title, c.before.attributes] for c in rows}
    after |= {c.place.key: c.after and [c.after.title, c.after.attributes] for c in rows}
    audit_record(user, action, draft, before, after | ({"reason": reason} if reason else {}))
    return len(cells)


def cells_edit(user: User, draft: Edition, given: CellEdits) -> int:
    edits = [editing.Edit(Place.of(edit.cell), edit.value, given.source) for edit in given.cells]
    if len({edit.place for edit in edits}) < len(edits):
        raise InputError("Одна и та же ячейка указана дважды")

    def change(content: tables.Edition) -> tables.Edition:
        if stale := dict(_stale_cells(content, given)):
            raise ConflictError(
                "Пока вы работали, эти ячейки изменил кто-то другой",
                saved={key: value for key, (value, _) in stale.items()},
                differences=[row for _, row in stale.values()],
            )
        return editing.with_edits(content, edits)

    return draft_change(user, draft, Action.EDITED, change)


def _stale_cells(content: tables.Edition, given: CellEdits) -> Iterator[tuple[str, tuple[Any, list[str]]]]:
    for edit in given.cells:
        place = Place.of(edit.cell)
        now = cell.value if (cell := place.cell(content)) else None
        if now not in (edit.was, edit.value) and not editing.missing_fault(content, place):
            shown = ("—" if value is None else significant(value) for value in (now, edit.value))
            yield edit.cell, (now, [place.words(content), *shown])


def table_upload(user: User, draft: Edition, table: str, file: bytes) -> int:
    """The file is read before the draft is held, so its edits are refused if a cell has changed meanwhile."""
    seen = draft.load()
    edits = read_edits(file, seen, table)

    def change(content: tables.Edition) -> tables.Edition:
        if any(edit.place.cell(content) != edit.place.cell(seen) for edit in edits):
            raise ConflictError("Эти ячейки только что изменил кто-то другой. Загрузите файл ещё раз")
        return editing.with_edits(content, edits)

    return draft_change(user, draft, Action.TABLE_IMPORTED, change)


def row_save(user: User, draft: Edition, table: str, given: dict[str, str]) -> None:
    """`given` is a dump of `row_model`."""
    fields = {name: " ".join(value.split()) for name, value in given.items()}
    key, title = fields.pop("row", None) and given["row"], fields.pop("title", "")
    parts = [fields.pop(name) for name in list(fields) if name.startswith("key_")]

    def change(content: tables.Edition) -> tables.Edition:
        if not key:
            return editing.with_new_row(content, table, parts, title, fields)
        return editing.with_row_described(content, Place(table, key), title, fields)

    draft_change(user, draft, Action.ROW_EDITED if key else Action.ROW_ADDED, change)


def row_remove(user: User, draft: Edition, place: Place, reason: str) -> int:
    return draft_change(user, draft, Action.ROW_DELETED, lambda now: editing.without_row(now, place), reason)


def builtin_restore(user: User, draft: Edition, place: Place) -> int:
    return draft_change(user, draft, Action.BUILT_IN_RESTORED, lambda now: editing.restored(now, place))
