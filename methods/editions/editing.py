"""Changes to an edition. Each function gives a new edition or raises InputError, and leaves its own alone."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from methods.core.builtin import builtin_edition
from methods.core.findings import Finding, InputError
from methods.core.substances import directory
from methods.core.tables import Cell, Edition, Row, join_key
from methods.editions import rules
from methods.editions.difference import cell_changes, row_changes
from methods.editions.later_rows import is_later
from methods.editions.places import Place
from methods.editions.validation import column_fault, row_fault

MAX_SOURCE = 1_000
MAX_ROWS = 5_000


@dataclass(frozen=True)
class Edit:
    """A `value` of None empties the cell."""

    place: Place
    value: float | None
    source: str


def editable(edition: Edition) -> Edition:
    """A copy to change. A table that a file leaves out is the built-in one."""
    tables = {
        name: replace(
            table,
            words=dict(table.words),
            removed=list(table.removed),
            rows={key: replace(row, cells=dict(row.cells)) for key, row in table.rows.items()},
        )
        for name, table in (builtin_edition().tables | edition.tables).items()
    }
    return Edition(edition.title, tables, edition.supplied)


def missing_fault(edition: Edition, place: Place) -> str:
    if place.table not in edition.tables or place.table not in builtin_edition().tables:
        return "такой таблицы нет"
    return "" if not place.row or place.row in edition.rows(place.table) else "такой строки нет"


def edit_fault(edition: Edition, edit: Edit) -> str:
    place = edit.place
    if fault := missing_fault(edition, place) if place.row else "не указана строка":
        return fault
    if edit.value is None:
        is_needed = place.column in rules.needed_columns(edition, place.table, place.row)
        if is_needed and place.table != rules.VEHICLES:  # a class may drop a whole pollutant, cell by cell
            return "значение нужно расчётной схеме, его нельзя стереть"
    elif place.column not in rules.allowed_columns(edition, place.table, place.row):
        return column_fault(place)
    elif fault := rules.range_of(place).fault(edit.value):
        return fault
    if len(edit.source) > MAX_SOURCE:
        return f"источник длиннее {MAX_SOURCE} знаков"
    return "" if edit.source.strip() else "укажите источник нового значения"


def with_edits(edition: Edition, edits: Sequence[Edit]) -> Edition:
    if faults := [e.place.error(edition, fault) for e in edits if (fault := edit_fault(edition, e))]:
        raise InputError(faults)
    changed = editable(edition)
    for edit in edits:
        put_cell(changed, edit.place, None if edit.value is None else _edited(edition, edit, edit.value))
    return changed


def _edited(edition: Edition, edit: Edit, value: float) -> Cell:
    row = edition.row(edit.place.table, edit.place.row)
    like = edit.place.cell(edition) or next(iter(row.cells.values()), None)
    printed = like.printed_table if like else ""
    return Cell(float(value) + 0.0, "edited", edit.source.strip(), unit_at(edition, edit.place), printed)


def unit_at(edition: Edition, place: Place) -> str:
    """The unit of a cell, which may be empty so far."""
    if unit := rules.row_unit(edition, place):
        return unit
    if cell := place.cell(edition):
        return cell.unit
    likeness = {
        (rules.mode_of(key) == rules.mode_of(place.row), column == place.column): cell.unit
        for key, row in builtin_edition().rows(place.table).items()
        for column, cell in row.cells.items()
        if (column == rules.VOLATILE) == (place.column == rules.VOLATILE)
        and (place.table != rules.SUBSTANCES or column == place.column)
    }
    return likeness[max(likeness)] if likeness else ""


def column_title(edition: Edition, table: str, column: str) -> str:
    """Also of a substance that the table has no column for yet."""
    is_new = table in rules.BY_SUBSTANCE and join_key("substance", column) not in edition.tables[table].words
    substance = directory(edition).get(column) if is_new and column != rules.VOLATILE else None
    return substance.label if substance else edition.tables[table].column_title(column)


def put_cell(edition: Edition, place: Place, cell: Cell | None) -> None:
    table = edition.tables[place.table]
    if cell is None:
        table.rows[place.row].cells.pop(place.column, None)
        return
    table.rows[place.row].cells[place.column] = cell
    if place.table in rules.BY_SUBSTANCE and place.column != rules.VOLATILE:
        table.words[join_key("substance", place.column)] = column_title(edition, place.table, place.column)


def with_new_row(
    edition: Edition, name: str, parts: Sequence[str], title: str, attributes: Mapping[str, str]
) -> Edition:
    """Empty rows, to be filled. A vehicle class is three: warm-up, running and idling."""
    changed = editable(edition)
    table, head = changed.tables[name], join_key(*parts)
    keys = rules.together(name, join_key(head, "idle")) if name == rules.VEHICLES else [head]
    if rules.is_only_named(edition, name, head):
        return with_row_described(edition, Place(name, head), title, attributes)
    taken = {key.casefold() for key in table.rows}
    if all(key.casefold() in taken for key in keys):
        raise InputError([Place(name, keys[0]).error(edition, "такая строка уже есть")])
    if len(table.rows) >= MAX_ROWS:
        raise InputError(f"В таблице может быть не больше {MAX_ROWS} строк")
    for key in keys:
        table.rows.setdefault(key, Row(title or table.row_title(key), {}, dict(attributes)))
    return _with_sound_rows(changed, name, keys)


def with_row_described(edition: Edition, place: Place, title: str, attributes: Mapping[str, str]) -> Edition:
    if fault := missing_fault(edition, place):
        raise InputError([place.error(edition, fault)])
    changed = editable(edition)
    rows = changed.rows(place.table)
    old = rows[place.row]
    row = rows[place.row] = Row(title or old.title, old.cells, {**old.attributes, **attributes})
    for column, cell in row.cells.items():
        if (unit := unit_at(changed, place._replace(column=column))) != cell.unit:
            row.cells[column] = replace(cell, unit=unit, basis="edited", source=attributes["source"])
    return _with_sound_rows(changed, place.table, [place.row])


def _with_sound_rows(edition: Edition, name: str, keys: Iterable[str]) -> Edition:
    rows = edition.rows(name)
    for key in keys:
        if fault := row_fault(edition, Place(name, key), rows[key]):
            raise InputError([Place(name, key).error(edition, fault)])
        namesakes = (other for other, row in rows.items() if other != key and row.title == rows[key].title)
        if any(not rules.is_only_named(edition, name, other) for other in namesakes):
            raise InputError([Place(name, key).error(edition, "строка с таким названием уже есть")])
    return edition


def without_row(edition: Edition, place: Place) -> Edition:
    if faults := list(_removal_faults(edition, place)):
        raise InputError(faults)
    changed = editable(edition)
    for key in rules.together(place.table, place.row):
        remove_row(changed, Place(place.table, key))
    return changed


def remove_row(edition: Edition, place: Place) -> None:
    table = edition.tables[place.table]
    table.rows.pop(place.row, None)
    if is_later(place.table, place.row) and place.row not in table.removed:
        table.removed.append(place.row)


def _removal_faults(edition: Edition, place: Place) -> Iterator[Finding]:
    if fault := missing_fault(edition, place):
        yield place.error(edition, fault)
    elif not rules.is_removable(place.table, place.row):
        yield place.error(edition, "строка нужна расчётным схемам, её нельзя удалить")
    elif place.table == rules.SUBSTANCES:
        for name in sorted(rules.BY_SUBSTANCE):
            for key, row in edition.rows(name).items():
                if place.row in row.cells:
                    yield Place(name, key, place.row).error(edition, "сначала сотрите это значение")


def restored(edition: Edition, place: Place) -> Edition:
    """With a cell, a row or a table as this release ships it."""
    changed, shipped = editable(edition), editable(builtin_edition())
    if fault := missing_fault(changed if place.column else shipped, place):
        raise InputError([place.error(edition, fault if place.column else f"во встроенных таблицах {fault}")])
    if place.column and place.row:
        put_cell(changed, place, place.cell(shipped))
    elif place.row:
        for key in rules.together(place.table, place.row):
            if key == place.row or key not in changed.rows(place.table):
                changed.rows(place.table)[key] = shipped.row(place.table, key)
    else:
        changed.tables[place.table] = shipped.tables[place.table]
    return changed


def with_corrections(edition: Edition, corrected: Edition) -> Edition:
    """A new release's tables with what an admin had edited, added or removed in another edition."""
    changed = editable(edition)
    for place, old, new in row_changes(edition, corrected):
        if new and "source" in new.attributes and place.table in changed.tables:
            changed.rows(place.table)[place.row] = replace(new, cells=dict(old.cells) if old else {})
        elif new is None and _was_removed(corrected, place):
            remove_row(changed, place)
    for place, _, cell in cell_changes(edition, corrected):
        if cell and cell.basis == "edited" and not missing_fault(changed, place):
            put_cell(changed, place, cell)
    return changed


def _was_removed(edition: Edition, place: Place) -> bool:
    """Of a row that the edition lacks. It may also have come later, or be another edition's own."""
    if place.table not in edition.tables or not rules.is_removable(place.table, place.row):
        return False
    if is_later(place.table, place.row):
        return place.row in edition.tables[place.table].removed
    return place.row in builtin_edition().rows(place.table)
