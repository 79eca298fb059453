"""Finds the header of a fleet list and what each column means."""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

from methods.fleet.spelling import plain
from methods.sheets import Cell, Sheet, cell_text

MEANINGS = {
    "name": "Марка и модель",
    "kind": "Вид",
    "made": "Страна",
    "year": "Год выпуска",
    "euro": "Экологический класс",
    "fuel": "Топливо",
    "engine": "Двигатель",
    "displacement_l": "Объём двигателя",
    "payload_t": "Грузоподъёмность",
    "length_m": "Длина",
    "power": "Мощность, единица указана в таблице",
    "power_kw": "Мощность, кВт",
    "power_hp": "Мощность, л.с.",
    "chassis": "Ходовая часть",
    "count": "Количество",
    "per_day": "Выездов в сутки",
    "peak": "Выездов в час",
    "place": "Место хранения",
    "plate": "Госномер",
    "vin": "VIN",
    "seats": "Число мест",
    "gross_mass": "Разрешённая максимальная масса",
    "kerb_mass": "Масса без нагрузки",
    "retired": "Отметка о списании или продаже",
}
_ROWS_SEARCHED = 50
_NOT_OURS = (
    r"расход|^норма\b|пробег|стоимост|цена|бак|кузова? ?[,(]? ?м|номер|№ (двиг|шасси|куз)|\bvin\b"
    r"|\bшин|масл|аккум"
    r"|владел|собствен|подраздел|организац|предприят|водител|страхов|ремонт|прицеп|\bкпп\b|привод|\bработ"
)
# These hold words of _NOT_OURS, and are tried before it.
_EXACT_HEADINGS = {
    "name": r"^марка\W+(и )?модель(?! (двиг|шин|прицеп))",
    "kind": r"^наименование\W+тип\b|^категория\b.*\bприцеп",
    "made": r"изготовитель.*стран",
    "plate": r"^(?!.*(прицеп|марка|модель|наимен))(.*\b(гос|рег)[а-я]*\W*(рег\w*\W*)?(номер|знак|№)|грз$|г/н$"
    r"|номерной знак|plate)",
    "vin": r"^(?!.*(прицеп|марка|модель|наимен)).*(\bvin\b|^вин\b|идентификационный номер)",
    "retired": r"^дата (списани|выбыти|продаж|снятия)|^(списан|продан|выбыл)\w?$",
    "place": r"мест\w* (\w+ )?(хранени|стоянк|дислокац|базирован|нахожден|парковк)|местонахожд|дислокац"
    r"|^(стоянка|гараж|площадка|база|парковка)$|адрес (стоянк|гараж|хранен)",
}
# The first pattern that fits gives the meaning.
_HEADINGS = {
    "peak": r"(выезд|выезж|выход).*\b(час|пик)|час.? ?пик|^peak",
    "per_day": r"(выезд|выезж|выход).*(сут|день)|суточн\w+ (выезд|выпуск)|^per.day",
    "euro": r"эко\w*\.?[ -]?(класс|стандарт)|класс эко|\bевро\b|\beuro\b",
    "year": r"(год|дата)\w*\.? (вып|изгот|произв)|^год$|^г[./] ?в\.?$|^year",
    "made": r"стран|^производство|место произв|происхожд|^country",
    "displacement_l": r"(объ?ь?ем|\bv).*(двиг|\bдв\b|двс)|двиг.*объем"
    r"|раб\w*\.? объем|^объем\W*(л|см|куб|$)|литраж",
    "kerb_mass": r"масса без нагр|снаряж\w*\.? масс|масс\w*.* снаряж",
    "gross_mass": r"(разреш|макс|полн|допуст)\w*\.?.* масс|масс\w* (полн|разреш|макс)|^рмм\b",
    "seats": r"(кол\S*|число|посадочн\w+|пассажирск\w+|сидячих) (\w+ )?мест\b|^мест\b|вместимость(?! (куз|цист|ков))",
    "payload_t": r"грузопод|^г/п|^payload",
    "length_m": r"длина(?! (кузов|платф|стрел))|^length",
    "power": r"мощн|^power",
    "fuel": r"топлив|горюче|^гсм$|^fuel",
    "engine": r"двигател|\bдвс\b|систем\w+ питания|^engine",
    "chassis": r"ходов|^ход$|движител|тип (шасси|хода)",
    "count": r"^(кол(ичество|ич|-?во)?|к-во|число|всего|шт|штук|единиц|count|quantity|qty)\b"
    r"(?!.*(мест|осей|цилиндр|дней|смен|час|колес|пассаж|рейс|\bто\b|моек|выезд|лет))",
    "name": r"марка|модель|наименован|название|^(автомобиль|машина|техника|тс|транспортное средство)$"
    r"|^(make|model|name|vehicle)\b",
    "kind": r"^(тип|вид|категория|type|category)\b",
}


@dataclass(frozen=True)
class Header:
    """`row` is the number of the header's last row, or 0 where there is none."""

    row: int
    headings: list[str]

    @property
    def meanings(self) -> list[str | None]:
        return [meaning_of(heading) for heading in self.headings]

    @property
    def score(self) -> int:
        found = set(self.meanings) - {None}
        return len(found) if "name" in found or len(found) > 2 else 0


@lru_cache(maxsize=4_096)
def meaning_of(heading: str) -> str | None:
    text = re.sub(r"(?<=[а-я]{2})- (?=[а-я])", "", plain(heading[:200])).replace("_", " ").replace("- ", "-")
    if exact := next((key for key, pattern in _EXACT_HEADINGS.items() if re.search(pattern, text)), None):
        return exact
    if re.search(_NOT_OURS, text) and not re.match(r"марка\b(?! (шин|масл|аккум|прицеп))", text):
        return None
    return next((meaning for meaning, pattern in _HEADINGS.items() if re.search(pattern, text)), None)


def find_header(sheet: Sheet) -> Header:
    candidates = [header_at(sheet, number) for number, _ in islice(sheet.numbered(), _ROWS_SEARCHED)]
    best = max(candidates, key=lambda header: header.score, default=None)
    if best is None or not best.score:
        return header_at(sheet, 0)
    below = header_at(sheet, best.row + 1) if best.row < len(sheet.rows) else best
    return below if _is_lower_tier(sheet, below.row) else best


def header_at(sheet: Sheet, number: int) -> Header:
    if number == 0:
        return Header(0, [""] * len(sheet.rows[0]))
    row = list(map(cell_text, sheet.rows[number - 1]))
    if _is_lower_tier(sheet, number):
        return Header(number, _joined(list(map(cell_text, sheet.rows[number - 2])), row))
    return Header(number, row)


def _is_lower_tier(sheet: Sheet, number: int) -> bool:
    """Whether a row holds subheadings or units of the row above it."""
    if number < 2:
        return False
    above, row = sheet.rows[number - 2], sheet.rows[number - 1]
    if sum(cell != "" for cell in above) < 2 or not any(meaning_of(cell_text(cell)) for cell in above):
        return False
    filled = [cell for cell in row if cell != ""]
    subheadings = sum(map(_is_subheading, filled))
    has_numbers = any(re.search(r"^\d|\d\d", cell_text(cell)) for cell in filled)
    under_name = [low for top, low in zip(above, row, strict=True) if meaning_of(cell_text(top)) == "name"]
    names_a_vehicle = any(cell != "" and not _is_subheading(cell) for cell in under_name)
    return subheadings > 0 and not has_numbers and not names_a_vehicle


def _is_subheading(cell: Cell) -> bool:
    text = plain(cell_text(cell))
    unit = r"\W*(л|т|кг|м|мм|квт|л\.? ?с|см3|куб\.? ?см|шт|ед|(в|за) (сутки|день|час))\W*"
    return bool(meaning_of(text) or re.fullmatch(unit, text))


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """A merged heading stands only in its first column, and spans the subheadings to its right."""
    headings, spanning = [], ""
    for top, low in zip(upper, lower, strict=True):
        spanning = top or (spanning if low else "")
        both = f"{spanning} {low}".strip()
        stands_alone = meaning_of(low) not in (None, "kind", "count") and meaning_of(both) != meaning_of(low)
        is_own = not meaning_of(both) and meaning_of(low) == "kind" and not re.search(_NOT_OURS, plain(both))
        shared = meaning_of(both) in ("engine", "fuel", None) and (
            meaning_of(low) == "name" or not meaning_of(both)
        )
        headings.append(low if (stands_alone and not shared) or is_own else both)
    return headings
