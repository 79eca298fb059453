"""Tells a fleet list's vehicles from the rows around them."""

import re
from collections.abc import Sequence

from methods.core.findings import InputError
from methods.fleet.catalogue import Matcher
from methods.fleet.reading.drafts import Column, text_under
from methods.fleet.reading.quantities import read_count
from methods.fleet.recognition.labels import read_label
from methods.fleet.recognition.makes import mentions
from methods.fleet.recognition.statements import statements_in
from methods.fleet.spelling import name_parts, plain
from methods.sheets import Cell, cell_text, is_blank

SKIPPED = {
    "title": "заголовок документа",
    "header": "шапка таблицы",
    "column_numbers": "номера столбцов",
    "section": "заголовок раздела",
    "total": "итоговая строка",
    "note": "примечание или подпись",
    "trailer": "прицеп: двигателя нет",
    "attachment": "навесное оборудование или запчасть",
    "equipment": "не транспорт: если есть свой двигатель, учтите его отдельным участком",
    "answered": "не машина, по вашему ответу",
    "repeated": "тот же номер, что в строке выше: машина учтена один раз",
    "continued": "продолжение объединённой строки",
    "electric_machine": "машина с электроприводом: выбросов нет",
    "zero": "количество равно нулю",
    "user": "исключена вами",
}
_TOTAL = r"\W*(итог|всего\b|в том числе|в т\. ?ч\.|общее кол|(sub|grand )?total\b)"
_SECTION = (
    r"(\w{1,4}[.)] ?)?(([а-я-]+[ ,]+){0,3}[а-я-]*(ые|ие|техника|транспорт|машины|автомобили"
    r"|автобусы|самосвалы|тягачи|фургоны|прицепы|средства|прочее"
    r"|трактор[ыа]|экскаваторы|бульдозеры|погрузчики|грейдеры|катки|(авто)?краны|установки|механизация)\b[^0-9]*"
    r"|(гараж|(авто)?колонна|цех|участок|филиал|отдел|подразделение|раздел|площадка|база)\b.*)"
)
_GROUP = (
    r"(легковые|грузовые)( автомобили)?|автобусы|спецтехника|прицепы|(авто)?транспорт|транспортные средства"
)
_NOTE = (
    r"(главн\w+|гл\.|ст\.|ген\w*\.?) ?(механик|бухгалтер|инженер|директор)"
    r"|(механик|бухгалтер|директор|начальник"
    r"|руководитель|исполнитель|исп\.|составил|проверил|подпись|примечани|источник|выгружен|сформирован|м\.п\.|тел\b"
    r"|дата\b|страница|стр\.|source|note|generated|exported)"
)
_SMALL_NUMBER = r"[0-9]{1,2}([.,]0*)?"
_SIGNATURE = r"__|\b[А-ЯЁ]\. ?[А-ЯЁ]\."


def why_skipped(row: Sequence[Cell], columns: Sequence[Column], match: Matcher) -> str | None:
    """A key of SKIPPED, or None for a vehicle. A doubtful row is a vehicle, so that it is never dropped."""
    texts = [plain(cell_text(cell)[:300]) for cell in row if not is_blank(cell)]
    name = text_under("name", row, columns)
    if not texts:
        return "note"
    if _is_column_numbers(texts, name):
        return "column_numbers"
    if all(
        cell_text(cell) == column.heading for cell, column in zip(row, columns, strict=True) if cell != ""
    ):
        return "header"
    if match.matches(statements_in(read_label(name).name).rest):
        return "total" if re.match(_TOTAL, texts[0]) else None
    if re.match(_TOTAL, texts[0]) or re.match(_TOTAL, plain(name)):
        return "total"
    if re.match(_NOTE, texts[0]) and (plain(name) in ("", texts[0]) or re.search(_SIGNATURE, name)):
        return "note"
    if len(texts) == 1:
        return _lone_cell(row, columns, match)
    # A remark or a subtotal may stand beside a section's heading.
    told = {column.meaning for cell, column in zip(row, columns, strict=True) if not is_blank(cell)}
    is_heading = told <= {"name", None} or (
        told <= {"name", "count", None} and re.fullmatch(_GROUP, plain(name))
    )
    heading = plain(name) or texts[0]
    return "section" if is_heading and _is_section(heading) else None


def _is_section(text: str) -> bool:
    """Machines of a named make in the plural are vehicles all the same: «Самосвалы Shacman»."""
    return bool(re.fullmatch(_SECTION, text)) and not mentions(name_parts(text))


def _lone_cell(row: Sequence[Cell], columns: Sequence[Column], match: Matcher) -> str | None:
    index = next(index for index, cell in enumerate(row) if not is_blank(cell))
    text, meaning = plain(cell_text(row[index])[:300]), columns[index].meaning
    has_letters = bool(re.search("[а-яa-z]", text))
    if match.matches(text):
        return None
    if _is_section(text):
        return "section"
    if re.match("[#*] |`", text):
        return "note"
    if meaning is None or (index == 0 and meaning != "name" and has_letters):
        return "section" if has_letters else "note"
    return None


def _is_column_numbers(texts: list[str], name: str) -> bool:
    """Small numbers, all different, even for the name. A column added later may have none."""
    numbers = {text for text in texts if re.fullmatch(_SMALL_NUMBER, text)}
    is_unnamed = bool(name) and all(re.fullmatch(_SMALL_NUMBER, part) for part in name.split())
    return is_unnamed and len(numbers) >= max(2, len(texts) - 1)


def stated_total(row: Sequence[Cell], columns: Sequence[Column]) -> int | None:
    try:
        return read_count(text_under("count", row, columns))
    except InputError:
        text = plain(" ".join(map(cell_text, row)))
        found = re.search(
            r"(?<![0-9])([0-9]{1,6}) ?(ед|шт|маш|авт|тс)|(?:итого|всего)\W+([0-9]{1,6})\W*$", text
        )
        return int(found[1] or found[3]) if found else None
