from typing import Annotated, Literal

from pydantic import Field

from inventory.calendars.towns import town_options
from methods.core.fields import About, Model
from methods.core.inventory_file import Climate, WorkingDays, Year

WEEKS = {5: "пятидневная", 6: "шестидневная", 7: "без выходных и праздников"}
COUNTRIES = {"RU": "Россия", "BY": "Беларусь"}
NO_SUCH_TOWN = (
    "Щёлкните по полю и выберите ближайший город с метеостанцией или очистите его и отметьте «Свои температуры»: "
    "их берут из справки Росгидромета"
)


class OwnYear(Model):
    year: Annotated[Year, About("Год")]
    working_days: Annotated[WorkingDays, About("Рабочих дней в месяце")]


class CalendarInput(Model):
    one_of = {"Город из справочника": ("town",), "Свои температуры": ("climate",)}

    town: Annotated[
        str | None,
        About("Город", hint="Ближайший с похожим климатом", choices=town_options, unlisted=NO_SUCH_TOWN),
    ] = None
    climate: Annotated[Climate | None, About("Температуры")] = None
    week: Annotated[Literal[5, 6, 7], About("Рабочая неделя", choices=WEEKS)] = 5
    country: Annotated[Literal["RU", "BY"], About("Производственный календарь", choices=COUNTRIES)] = "RU"
    own_years: Annotated[
        list[OwnYear],
        Field(max_length=100),
        About("Свои рабочие дни", hint="Вместо производственного календаря"),
    ] = []
