"""Which tables a vehicle takes: АТП-Эколог's manual, 3.4.4.1.2; amendments of 1999, items 7–9, 12–14."""

from typing import Literal, NamedTuple

from methods.fleet.unit import FleetUnit

FOREIGN_SINCE = 1994
EURO_2_SINCE = 2006


class Origin(NamedTuple):
    tables: Literal["cis", "foreign"]
    why: str
    is_guess: bool = False


def derive_origin(unit: FleetUnit) -> Origin:
    if unit.kind == "bus" and unit.ikarus_d2156:
        return Origin("cis", "«Икарус» с двигателем D2156", "ikarus_d2156" in unit.guessed)
    if unit.made == "abroad":
        found = _made_abroad(unit.year)
    elif unit.kind == "car" and unit.made == "assembled":
        found = Origin("foreign", "легковая иномарка сборки СНГ")
    elif unit.kind == "car":
        found = Origin("cis", "легковой автомобиль выпущен в СНГ")
    elif unit.engine == "diesel":
        found = _cis_diesel(unit)
    else:
        found = Origin("cis", "выпущен в СНГ, двигатель не дизельный")
    return found._replace(is_guess=found.is_guess or "made" in unit.guessed)


def _made_abroad(year: int | None) -> Origin:
    if year is None:
        return Origin("foreign", f"выпущен за рубежом; год не указан, принят не раньше {FOREIGN_SINCE}", True)
    if year >= FOREIGN_SINCE:
        return Origin("foreign", f"выпущен за рубежом в {year} г., не раньше {FOREIGN_SINCE} г.")
    return Origin("cis", f"выпущен за рубежом в {year} г., раньше {FOREIGN_SINCE} г.")


def _cis_diesel(unit: FleetUnit) -> Origin:
    start = "выпущен в СНГ с дизелем"
    if unit.euro is not None:
        return Origin("foreign" if unit.euro else "cis", f"{start} Евро-{unit.euro}", "euro" in unit.guessed)
    if unit.year is None:
        return Origin("cis", f"{start}; экологический класс и год не указаны, принят класс ниже Евро-1", True)
    start = f"{start} в {unit.year} г.; экологический класс не указан"
    if unit.year >= EURO_2_SINCE:
        return Origin("foreign", f"{start}, с {EURO_2_SINCE} г. принят Евро-2 или выше", True)
    return Origin("cis", f"{start}, до {EURO_2_SINCE} г. принят ниже Евро-1", True)
