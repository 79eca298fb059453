"""Carries a draft's edits over to an edition that became current after the draft was started."""

from dataclasses import replace
from typing import NamedTuple

from methods.core.tables import Edition
from methods.editions.difference import cell_changes, row_changes
from methods.editions.editing import editable, put_cell, remove_row
from methods.editions.places import Place


class Carried(NamedTuple):
    """`clashes` are the cells and rows that both changed, each in its own way. There the draft stands."""

    edition: Edition
    clashes: list[Place]


def carried_over(draft: Edition, start: Edition, current: Edition) -> Carried:
    draft, start, current = editable(draft), editable(start), editable(current)
    merged, clashes = replace(editable(current), title=draft.title), []
    for name, table in draft.tables.items():
        merged.tables.setdefault(name, table)
        merged.tables[name].words.update(table.words | merged.tables[name].words)
    their_rows = {change.place: change.after for change in row_changes(start, current)}
    their_cells = {change.place: change.after for change in cell_changes(start, current)}
    refilled = {place._replace(column="") for place, cell in their_cells.items() if cell}
    our_rows = {change.place: change.after for change in row_changes(start, draft)}
    for place, row in our_rows.items():
        theirs = merged.rows(place.table).get(place.row)
        if row is None:
            is_clash = theirs is not None and (place in their_rows or place in refilled)
            remove_row(merged, place)
        else:
            is_alike = theirs is not None and (theirs.title, theirs.attributes) == (row.title, row.attributes)
            is_clash = place in their_rows and not is_alike
            merged.rows(place.table)[place.row] = replace(row, cells=dict((theirs or row).cells))
        clashes += [place] if is_clash else []
    for place, _, cell in cell_changes(start, draft):
        rows, row_place = merged.rows(place.table), place._replace(column="")
        if place.row not in draft.rows(place.table):
            continue
        if place.row not in rows:
            rows[place.row] = draft.row(place.table, place.row)
            clashes.append(row_place)
        elif place in their_cells and row_place not in clashes:
            other = their_cells[place]
            clashes += [place] if (other and other.value) != (cell and cell.value) else []
        put_cell(merged, place, cell)
    return Carried(merged, clashes)
