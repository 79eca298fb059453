"""The built-in towns. They are defaults: a report normally cites a Росгидромет certificate."""

from functools import cache
from itertools import groupby
from typing import Any

from methods.core.builtin import DATA_DIR, read_csv
from methods.core.fields import Option
from methods.core.reference import Reference

_IN_BELARUS = {
    "Барановичи",
    "Брест",
    "Витебск",
    "Гомель",
    "Гродно",
    "Минск",
    "Могилёв",
    "Мозырь",
    "Пинск",
    "Слуцк",
}
_MONTH_COLUMNS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


@cache
def towns() -> dict[str, dict[str, Any]]:
    """Each town's climate, as the inventory file has it. A station's record wins: it has the minima too."""
    found: dict[str, dict[str, Any]] = {
        row["town"]: {
            "source": "Инструкция пользователя «АТП-Эколог» 3.10, п. 3.2.2",
            "mean_c": [float(row[month]) for month in _MONTH_COLUMNS],
        }
        for row in read_csv(DATA_DIR / "climate" / "towns.csv")
    }
    for town, group in groupby(read_csv(DATA_DIR / "climate" / "stations.csv"), key=lambda row: row["town"]):
        months = sorted(group, key=lambda row: int(row["month"]))
        found[town] = {
            "source": "Средние за 2003–2021 гг. по сводкам ВМО CLIMAT, опубликованным Deutscher Wetterdienst; "
            f"станция {months[0]['wmo_station']}",
            **{name: [float(row[name]) for row in months] for name in ("mean_c", "mean_min_c")},
        }
    return {town: {"town": town, **found[town]} for town in sorted(found)}


def town_options(reference: Reference) -> dict[str, Option]:
    """The fact makes a form switch its production calendar with the town."""
    return {town: Option(town, {"country": "BY" if town in _IN_BELARUS else "RU"}) for town in towns()}
