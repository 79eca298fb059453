"""Finds the sheet and the header of a network, and what each column means."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from methods.core.findings import Finding, InputError, error, shorten, warning
from methods.fleet.spelling import plain
from methods.sheets import Sheet, cell_text
from methods.traffic.columns import BY_NAME, COLUMNS, column_letters

_ROWS_SEARCHED = 50
_FEWEST_KNOWN = 3
_UNIT = r"[(\[]?(%|‰|к?м|км/ч|авт\.?/\w+|ч|час\w*|мин|с|сек|сут\w*|шт)\.?[)\]]?"
_NO_HEADER = (
    "Не найдена строка заголовков. Скачайте шаблон и заполните его; ячейки копируйте вместе с заголовками"
)
# Headings as people reword them. The first pattern that fits gives the meaning.
_HEADINGS = {
    "number": r"^(№|n|номер|код) ?(уч|$)",
    "name": r"^((наимен|назван)\w*\.? ?)?(участ(ок|ка)|улиц\w|перегон\w?)\b(?!.*номер)",
    "variant": r"^(номер )?вариант",
    "area": r"^(номер )?площадк",
    "shop": r"^(номер )?цех",
    "length_km": r"^(длина|протяж)",
    "surface": r"^(состояние )?покрыти",
    "month": r"^месяц",
    "days": r"^(период|продолжительность периода|(число |количество )?(дней|суток)\b)",
    "flow": r"^((наимен|назван)\w*\.? )?(поток|направлени)",
    "time_of_day": r"^(часть|время) суток",
    "gradation": r"^градац",
    "vehicles_per_hour": r"^(средн\w+ )?интенс(?!.*(пик|макс|сут))",
    "peak_per_hour": r"\bпик|макс\w*\.? интенс|интенс.*макс",
    "hours_per_day": r"^(время|часов|часы).*(сут|день)",
    "speed_kmh": r"^(средняя )?скорость",
    "stops": r"^(число |количество |кол-во )?останов",
    "stop_speed_change_kmh": r"^(потеря|изменение) скорост",
    "delay_minutes": r"^задержк",
    "gradient_percent": r"^(продольный )?уклон",
    "cars": r"^легковые",
    "trucks": r"^грузовые( автомобили)?\W*$",
    "buses": r"^автобусы\W*$",
    "other": r"^(остальные|прочие)",
    "motorcycles": r"^мотоцикл",
    "light_trucks": r"^грузовые.*(до|менее|<|≤) ?3[.,]5",
    "heavy_trucks": r"^грузовые.*(св\w*\.?|более|больше|от|>) ?3[.,]5",
    "city_buses": r"^автобусы город|^городские автобусы",
    "minibuses": r"^автобусы (до|менее|<|≤) ?5|^микроавтобус",
    "coaches": r"^автобусы междугород|^междугород",
    "parked": r"^(стоит|припарков)",
    "arrivals_per_day": r"^(их )?прибыти",
    "simultaneous": r"^одновременн",
}


@dataclass(frozen=True)
class Header:
    """`row` is the number of the header's last row."""

    sheet: Sheet
    row: int
    headings: list[str]

    @cached_property
    def meanings(self) -> list[str | None]:
        return [meaning_of(heading) for heading in self.headings]

    @cached_property
    def places(self) -> dict[str, int]:
        return {name: self.meanings.index(name) for name in self.meanings if name}

    def place(self, row: int, name: str | None) -> str:
        """«строка 5, столбец D «Длина, км»»."""
        if name not in self.places:
            return f"строка {row}" + (f", «{BY_NAME[name].heading}»" if name in BY_NAME else "")
        return f"строка {row}, {self.column(self.places[name])}"

    def column(self, index: int) -> str:
        heading = self.headings[index]
        return f"столбец {column_letters(index)}" + (f" «{shorten(heading)}»" if heading else "")


def meaning_of(heading: str) -> str | None:
    text = plain(heading[:200].replace("№", "номер ").replace("_", " "))
    text = " ".join(re.sub(r"(?<=[а-я]{2})- (?=[а-я])|^доля |\*", "", text).split())
    return next((name for name, pattern in _HEADINGS.items() if re.search(pattern, text)), None)


def find_header(sheets: Sequence[Sheet]) -> tuple[Header, list[Finding]]:
    """The header, with warnings of what is not read. A header that cannot be used is refused."""
    visible = [sheet for sheet in sheets if not sheet.hidden] or sheets
    found = [header for header in map(_best_header, visible) if len(header.places) >= _FEWEST_KNOWN]
    if not found:
        raise InputError(_NO_HEADER)
    header = max(found, key=lambda each: len(each.places))
    if faults := list(_faults(header)):
        raise InputError([*faults, *_unread_columns(header)])
    others = (each.sheet.name for each in found if each is not header)
    notes = [
        warning("sheet_not_read", f"Лист «{name}» не прочитан: загрузите его отдельно") for name in others
    ]
    return header, [*notes, *_unread_columns(header)]


def _best_header(sheet: Sheet) -> Header:
    rows = islice(sheet.numbered(), _ROWS_SEARCHED)
    best = max((_tier(sheet, number) for number, _ in rows), key=lambda header: len(header.places))
    return _with_lower_tier(best) or _with_upper_tier(best) or best


def _tier(sheet: Sheet, number: int) -> Header:
    """A heading that is merged over two tiers belongs to the upper one."""
    return Header(sheet, number, list(map(cell_text, sheet.own_cells(number))))


def _with_lower_tier(upper: Header) -> Header | None:
    """«Состав потока» may stand over «Легковые» and «Грузовые», and «Длина» over «км»."""
    if upper.row == len(upper.sheet.rows):
        return None
    lower = _tier(upper.sheet, upper.row + 1)
    subheadings = len(lower.places) + sum(bool(re.fullmatch(_UNIT, plain(text))) for text in lower.headings)
    if subheadings < 2 or any(re.match(r"\d", text) for text in lower.headings):
        return None
    return Header(upper.sheet, lower.row, list(map(_joined, upper.headings, lower.headings)))


def _with_upper_tier(lower: Header) -> Header | None:
    if lower.row < 2:
        return None
    upper = _tier(lower.sheet, lower.row - 1)
    return _with_lower_tier(upper) if len(upper.places) >= 2 else None


def _joined(top: str, low: str) -> str:
    is_own = meaning_of(low) and not re.fullmatch(_UNIT, plain(low))
    return low if is_own else ", ".join(filter(None, (top, low)))


def _faults(header: Header) -> Iterator[Finding]:
    for column in COLUMNS:
        if column.required and column.name not in header.places:
            yield error(f"Нет столбца «{column.heading}»")
    if not any(BY_NAME[name].owner == "mix" for name in header.places):
        yield error("Нет столбцов с составом потока, например «Легковые, %», «Грузовые, %» и «Автобусы, %»")
    for index, name in enumerate(header.meanings):
        if name and header.places[name] != index:
            first = header.column(header.places[name])
            yield error(f"Об одном и том же говорят {first} и {header.column(index)}: оставьте один")


def _unread_columns(header: Header) -> Iterator[Finding]:
    sheet = header.sheet
    numbers = range(header.row + 1, len(sheet.rows) + 1)
    for index, name in enumerate(header.meanings):
        if name is None and any(
            sheet.rows[n - 1][index] != "" and (n, index) not in sheet.continued for n in numbers
        ):
            yield warning("column_not_read", f"Не распознан и не читается {header.column(index)}")
