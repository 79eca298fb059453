"""The built-in towns. They are defaults: a report normally cites a Росгидромет certificate."""

from methods.core.builtin import towns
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


def town_options(reference: Reference) -> dict[str, Option]:
    """The fact makes a form switch its production calendar with the town."""
    return {town: Option(town, {"country": "BY" if town in _IN_BELARUS else "RU"}) for town in towns()}
