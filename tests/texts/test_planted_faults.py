"""Our tables, printed in many ways and then spoilt. `pytest -s` shows the share of cells found.

The prints take their labels from the declarations, so the share says nothing of how a real book words them.
"""

import random
import re
from dataclasses import replace
from functools import cache

import pytest

from benchmarks import print_layouts as layouts
from methods.core.builtin import builtin_edition
from methods.texts import book_layout, check_print, read_pasted, read_text

EDITION = builtin_edition()
FORMATS = {
    "tabs": lambda content: read_pasted(layouts.tabs(content)),
    "cell to a line": lambda content: read_text(layouts.cell_to_a_line(content).encode("utf-16")),
    "drawn": lambda content: read_text(layouts.drawn(content).encode()),
    "label before": lambda content: read_pasted(layouts.spaced(content, "before")),
    "label between": lambda content: read_pasted(layouts.spaced(content, "between")),
    "label after": lambda content: read_pasted(layouts.spaced(content, "after")),
    "html": lambda content: read_text(layouts.html(content).encode("koi8-r", "xmlcharrefreplace")),
    "mht": lambda content: read_text(layouts.mht(content)),
    "rtf": lambda content: read_text(layouts.rtf(content)),
    "docx": lambda content: read_text(layouts.word(content)),
    "xlsx": lambda content: read_text(layouts.workbook(content)),
    "pdf": lambda content: read_text(layouts.pdf(content)),
}
LOOK_ALIKES = {
    "CO": "СО",
    "CH": "СН",
    "NOx": "N0 x",
    "SO2": "SО₂",
    "Pb": "РЬ",
    "Т": "T",
    "Х": "X",
    "PM": "РМ",
}


@cache
def all_tables():
    return layouts.printed_tables(EDITION)


@cache
def keys():
    """By the table, the row's labels and the column's headings."""
    return {
        (table.key, row.labels, column): key
        for table in book_layout(EDITION)
        for row in table.rows
        for column, key in zip(table.columns, row.cells, strict=True)
        if key
    }


def truly_printed(tables):
    """What a person would read for each of our cells."""
    return {
        (keys()[table.key, labels, column], float(value.replace(",", ".")))
        for table in tables
        for labels, values in zip(table.labels, table.values, strict=True)
        for column, value in zip(table.columns, values, strict=True)
        if value != "-" and (table.key, labels, column) in keys()
    }


def swapped(items, dice):
    items = list(items)
    if len(items) > 1:
        a, b = dice.sample(range(len(items)), 2)
        items[a], items[b] = items[b], items[a]
    return items


def changed_digits(table, dice, _):
    def changed(value):
        digits = [found.start() for found in re.finditer(r"\d", value)]
        if not digits or dice.random() > 0.15:
            return value
        at = dice.choice(digits)
        return value[:at] + dice.choice("0123456789".replace(value[at], "")) + value[at + 1 :]

    return replace(table, values=[list(map(changed, row)) for row in table.values])


def swapped_columns(table, dice, _):
    order = swapped(range(len(table.columns)), dice)
    return replace(table, values=[[row[at] for at in order] for row in table.values])


def swapped_words(table, dice, _):
    """Two words of one level of the header change places wherever they stand, or under one heading only."""
    level = dice.choice([0, -1])
    words = list(dict.fromkeys(column[level] for column in table.columns if level == 0 or len(column) > 1))
    other = dict(zip(words, swapped(words, dice), strict=True))
    only = dice.choice([None, dice.choice(table.columns)[0]]) if level else None
    return replace(
        table,
        columns=[
            tuple(other.get(word, word) for word in column) if only in (None, column[0]) else column
            for column in table.columns
        ],
    )


def another_heading(table, dice, tables):
    """Mostly that of a table with the same rows, which is the hardest to tell."""
    others = [other for other in tables if other.key != table.key]
    alike = [other for other in others if set(other.labels) & set(table.labels)]
    other = dice.choice(alike if alike and dice.random() < 0.8 else others)
    return replace(table, key=other.key, title=other.title)


FAULTS = [
    changed_digits,
    swapped_columns,
    swapped_words,
    another_heading,
    lambda table, dice, _: replace(table, values=swapped(table.values, dice)),
    lambda table, dice, _: replace(table, labels=swapped(table.labels, dice)),
    lambda table, dice, _: replace(table, columns=swapped(table.columns, dice)),
    lambda table, dice, _: replace(table, key="", title="Нормы для тепловозов и речных судов при маневрах"),
]


def restyled(table, dice):
    """Changes nothing that a person would read."""
    title = re.sub(r"(?<=[а-я]{4})(?=[а-я]{4})", lambda _: "-" * (dice.random() < 0.05), table.title)
    spelling = dice.choice([{}, LOOK_ALIKES])
    point, dash = dice.choice(",,."), dice.choice("-–—")
    return replace(
        table,
        title=title,
        columns=[tuple(spelling.get(word, word) for word in column) for column in table.columns],
        values=[[v.replace(",", point) if v != "-" else dash for v in row] for row in table.values],
        paired="foreign" in table.key and dice.random() < 0.7,
        repeat_at=dice.choice([0, 0, dice.randrange(len(table.labels))]),
    )


def checked(name, tables, dice):
    text = FORMATS[name](list(layouts.blocks([restyled(table, dice) for table in tables])))
    return check_print(text, EDITION)


def some_tables(name, dice):
    return dice.sample(all_tables(), 6) if name == "pdf" else all_tables()  # laying out a PDF is slow


@pytest.mark.parametrize("name", FORMATS)
def test_a_true_print_is_found_and_nothing_in_it_differs(name):
    dice = random.Random(name)
    tables = some_tables(name, dice)
    result, truth = checked(name, tables, dice), truly_printed(tables)
    matched = {(cell.key, cell.ours) for cell in result.cells("matched")}
    print(f"\n{name}: {len(matched)} of {len(truth)} cells, {len(matched) / len(truth):.1%}")
    assert matched <= truth
    assert not [*result.cells("differing"), *result.cells("amended")]
    assert len(matched) >= (0.7 if name in ("label between", "label after") else 0.9) * len(truth)


@pytest.mark.parametrize("name", FORMATS)
def test_no_planted_fault_is_called_a_match(name):
    dice = random.Random(name)
    true = some_tables(name, dice)
    tables = [dice.choice(FAULTS)(table, dice, true) for table in true]
    result, truth = checked(name, tables, dice), truly_printed(tables)
    assert {(cell.key, cell.ours) for cell in result.cells("matched")} - truth == set()
    assert list(result.cells("matched"))
    assert list(result.cells("differing"))
