"""Compares an edition with a text. When in doubt, a cell is not found."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase

from methods.core.builtin import builtin_edition
from methods.core.tables import Edition, cell_key
from methods.texts.prints.labels import shown
from methods.texts.prints.layouts import Address, Path, Shape, declared_layouts, edition_shapes
from methods.texts.prints.readings import Found, Reading, read_section, without_contradicted
from methods.texts.prints.sections import Section, candidates, find_sections
from methods.texts.prints.tokens import tokenize
from methods.texts.results import CheckedCell, CheckedRow, CheckedTable, PrintCheck, Status
from methods.texts.text import Text

NOTHING_FOUND = "В тексте не найдено ни одной из наших таблиц. Нужны название таблицы, шапка и подписи строк"
_MAX_LISTED = 5


def check_print(text: Text, edition: Edition) -> PrintCheck:
    shapes = edition_shapes(edition)
    readings: dict[str, list[Reading]] = defaultdict(list)
    unread: dict[str, Section] = {}
    for section in find_sections(text.lines, shapes):
        fitting = candidates(section, shapes)
        tokens = tokenize(section.lines) if fitting else []
        read = [read_section(section, tokens, shape, edition.tables[shape.table]) for shape in fitting]
        chosen = _chosen([reading for reading in read if reading])
        for reading in chosen:
            readings[reading.shape.key].append(
                without_contradicted(reading, edition.tables[reading.shape.table])
            )
        if fitting and section.number and not chosen:
            unread.setdefault(fitting[0].key, section)
    tables = tuple(_table(own, edition) for own in readings.values())
    warnings = [
        f"Не удалось разобрать шапку или строки: «{section.heading}» ({section.lines[0].place}). "
        "Сверьте эту таблицу вручную"
        for key, section in unread.items()
        if key not in readings
    ]
    return PrintCheck(tables, (*text.warnings, *(warnings if tables or warnings else [NOTHING_FOUND])))


def _chosen(readings: list[Reading]) -> list[Reading]:
    """Where two tables claim the same printed values, the numbers choose, and only by a wide margin."""
    claims = [{id(found.token) for found in reading.found} for reading in readings]
    return [
        reading
        for reading, own in zip(readings, claims, strict=True)
        if all(
            rival is reading or not own & theirs or reading.agreeing > 1.5 * rival.agreeing
            for rival, theirs in zip(readings, claims, strict=True)
        )
    ]


def _mostly_differ(found: Sequence[Found]) -> bool:
    differing = sum(not one.agrees for one in found)
    return differing > 1 and 2 * differing > len(found)


def _by_chance(reading: Reading) -> Iterator[Found]:
    """Equal values in a row, a column or a table that mostly differs: it may well be another one."""
    parts: dict[object, list[Found]] = defaultdict(list)
    for found in reading.found:
        for part in (("row", found.row), ("column", found.column), "table"):
            parts[part].append(found)
    return (found for part in parts.values() if _mostly_differ(part) for found in part if found.agrees)


def _table(readings: list[Reading], edition: Edition) -> CheckedTable:
    objections = dict.fromkeys(note for reading in readings for note in reading.objections)
    readings = [reading for reading in readings if reading.found or not reading.objections] or readings
    readings = [reading for reading in readings if not _mostly_differ(reading.found)] or readings
    shape, section = readings[0].shape, readings[0].section
    doubted = {(found.row, found.column) for reading in readings for found in _by_chance(reading)}
    printed: dict[tuple[Path, Path], list[Found]] = defaultdict(list)
    for found in (found for reading in readings for found in reading.found):
        printed[found.row, found.column].append(found)
    twice = {at for at, own in printed.items() if len({found.token.value for found in own}) > 1}
    sure = {at: own[0] for at, own in printed.items() if at not in twice and at not in doubted}
    columns = _columns(readings, shape)
    rows = tuple(
        CheckedRow(
            ", ".join(map(shown, row)) or shape.declared.title,
            tuple(
                _cell(shape, edition, shape.cells[row][at], sure.get((row, at)))
                if at in shape.cells[row]
                else None
                for at in columns
            ),
            tuple(line for reading in readings for line in reading.rows.get(row, ())),
        )
        for row in dict.fromkeys([*(row for reading in readings for row in reading.rows), *shape.cells])
    )
    return CheckedTable(
        key=shape.key,
        table=shape.table,
        title=shape.declared.title,
        heading=section.heading,
        place=section.lines[0].place,
        columns=tuple(map(shape.headings, columns)),
        rows=rows,
        header=tuple(readings[0].header),
        extra_rows=tuple(tuple(lines) for reading in readings for lines in reading.extra),
        notes=(*objections, *_notes(readings, len(doubted - twice), len(twice))),
    )


def _columns(readings: list[Reading], shape: Shape) -> list[Path]:
    """Ours, with those of the fullest printed row in its order."""
    rows: dict[Path, dict[Path, None]] = defaultdict(dict)
    for found in readings[0].found:
        rows[found.row][found.column] = None
    fullest = max(rows.values(), key=len, default={})
    order = iter(fullest)
    return [next(order) if column in fullest else column for column in shape.columns]


def _cell(shape: Shape, edition: Edition, address: Address, found: Found | None) -> CheckedCell:
    key, cell = cell_key(shape.table, *address), edition.cell(shape.table, *address)
    if found is None:
        return CheckedCell(key, "not_found", cell.value)
    amendment = "" if found.agrees else _amendment(shape.table, address, cell.value)
    status: Status = "matched" if found.agrees else "amended" if amendment else "differing"
    misprint = not found.agrees and cell.misprint == found.token.shown.replace(".", ",")
    token = found.token
    return CheckedCell(
        key, status, cell.value, token.value, token.shown, amendment, misprint, found.line.place
    )


def _amendment(table: str, address: Address, value: float) -> str:
    """The item that gave the cell its value. It does not explain a value that an admin has changed since."""
    row = builtin_edition().rows(table).get(address[0])
    if not row or address[1] not in row.cells or row.cells[address[1]].value != value:
        return ""
    amended = declared_layouts()[table].amended
    return next((item for cells, item in amended.items() if fnmatchcase(":".join(address), cells)), "")


def _notes(readings: list[Reading], doubted: int, twice: int) -> Iterator[str]:
    if uneven := [line.place for reading in readings for line in reading.uneven]:
        yield f"Числа не удалось разнести по столбцам ({_some(uneven)}). Сверьте эти строки вручную"
    if doubted:
        yield (
            f"Не засчитаны совпадения ({doubted}) в строках или столбцах, где большинство чисел расходится. "
            "Проверьте, та ли это таблица и не переставлены ли строки или столбцы"
        )
    if twice:
        yield f"Не засчитаны ячейки ({twice}), которые напечатаны дважды с разными числами. Сверьте их вручную"
    if lacking := [
        f"{token.shown} ({line.place})" for reading in readings for token, line in reading.lacking
    ]:
        yield f"В тексте есть числа там, где у нас пусто: {_some(lacking)}. Сообщите о них администратору"


def _some(parts: list[str]) -> str:
    parts = list(dict.fromkeys(parts))
    return "; ".join(parts[:_MAX_LISTED]) + (" и другие" if len(parts) > _MAX_LISTED else "")
