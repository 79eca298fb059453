"""The inputs of a street section and of its flows."""

from typing import Annotated

from pydantic import Field

from methods.core.fields import (
    About,
    Amount,
    ByKey,
    DayHours,
    Group,
    Groups,
    Model,
    Option,
    Percent,
    Reason,
    Signed,
    Text,
    YearDays,
)
from methods.core.numbers import MONTHS
from methods.core.reference import Reference, rows_of

GRADATIONS_TABLE = "street_gradations"
GRADATIONS = {
    1: "МТС-1: семь типов, натурный учёт",
    2: "МТС-2: три типа, прогноз",
    3: "МТС-3: два типа, детекторы",
}
_MIX_HINT = "По типам выбранной градации, в сумме 100"

Shares = ByKey[Percent] | None


def vehicle_types(reference: Reference) -> dict[str, Option]:
    """The counted types. The fact `gradations` lists those that have the type, as «2,3»."""
    rows = [row.attributes for row in reference.edition.rows(GRADATIONS_TABLE).values()]
    return {
        row["vehicle_type"]: Option(
            row["vehicle_type_ru"],
            {
                "gradations": ",".join(
                    r["gradation"] for r in rows if r["vehicle_type"] == row["vehicle_type"]
                )
            },
        )
        for row in rows
    }


models = rows_of("street_idling")


def model_symbols(reference: Reference) -> dict[str, str]:
    """«ЛБ» for "car_petrol"."""
    return {model: option.title.partition(":")[0] for model, option in models(reference).items()}


def _by_model(title: str, *gradations: int) -> About:
    return About(title, "%", "В сумме 100", choices=models, when={"gradation": gradations})


class SharesByType(Model):
    """A type that is left out keeps the shares of the tables."""

    motorcycles: Annotated[Shares, _by_model("Мотоциклы", 1)] = None
    cars: Annotated[Shares, _by_model("Легковые автомобили", 1, 2, 3)] = None
    light_trucks: Annotated[Shares, _by_model("Грузовые автомобили до 3,5 тонн", 1)] = None
    heavy_trucks: Annotated[Shares, _by_model("Грузовые автомобили св. 3,5 тонн", 1)] = None
    city_buses: Annotated[Shares, _by_model("Автобусы городские и сочлененные", 1)] = None
    minibuses: Annotated[Shares, _by_model("Автобусы до 5 тонн", 1)] = None
    coaches: Annotated[Shares, _by_model("Автобусы междугородние", 1)] = None
    trucks: Annotated[Shares, _by_model("Грузовые автомобили", 2)] = None
    buses: Annotated[Shares, _by_model("Автобусы", 2)] = None
    other: Annotated[Shares, _by_model("Остальные МТС", 3)] = None


_TYPE_PLACES = {name: place for place, name in enumerate(SharesByType.model_fields)}


class LocalShares(Model):
    percent: Annotated[SharesByType, About("Доли расчётных моделей")]
    source: Annotated[Reason, About("Обоснование", hint="Требуется по п. 5.3. Печатается в отчёте")]


class Flow(Group):
    vehicles_per_hour: Annotated[Amount, About("Средняя интенсивность", "авт./ч")]
    peak_per_hour: Annotated[Amount, About("Интенсивность в пик", "авт./ч")]
    hours_per_day: Annotated[DayHours, About("Время в сутки", "ч", "Пока держится средняя интенсивность")]
    speed_kmh: Annotated[Amount, About("Скорость сообщения", "км/ч", "На всём участке, с остановками")]
    stops: Annotated[Amount, About("Остановок на автомобиль")] = 0.0
    stop_speed_change_kmh: Annotated[
        Amount | None, About("Потеря скорости при остановке", "км/ч", "По умолчанию равна скорости сообщения")
    ] = None
    delay_minutes: Annotated[Amount, About("Задержка на автомобиль", "мин", "На холостом ходу")] = 0.0
    gradient_percent: Annotated[Signed, About("Уклон", "%", "Подъём — с плюсом, спуск — с минусом")] = 0.0
    gradation: Annotated[int, Field(ge=1, le=3), About("Градация", choices=GRADATIONS)]
    mix_percent: Annotated[ByKey[Percent], About("Состав потока", "%", _MIX_HINT, choices=vehicle_types)]
    time_of_day: Annotated[
        Text, About("Часть суток", hint="Например, утро. Пики разных частей суток не складываются")
    ] = ""
    parked: Annotated[Amount, About("Стоит бензиновых легковых", "шт.", "В среднем", detail=True)] = 0.0
    arrivals_per_day: Annotated[Amount, About("Их прибытий на стоянку в сутки", detail=True)] = 0.0
    local_shares: Annotated[
        LocalShares | None, About("Местные доли моделей", hint="Вместо табличных", detail=True)
    ] = None

    @property
    def speed_change(self) -> float:
        return self.speed_kmh if self.stop_speed_change_kmh is None else self.stop_speed_change_kmh

    @property
    def mix(self) -> list[tuple[str, float]]:
        """Each type with its percent, in the order of the method's tables."""
        return sorted(self.mix_percent.items(), key=lambda item: _TYPE_PLACES.get(item[0], len(_TYPE_PLACES)))

    @property
    def own_shares(self) -> dict[str, dict[str, float]]:
        given = self.local_shares.percent if self.local_shares else ()
        return {vehicle_type: shares for vehicle_type, shares in given if shares is not None}


class StreetInputs(Model):
    length_km: Annotated[Amount, About("Длина участка", "км")]
    surface: Annotated[str, About("Состояние покрытия", choices=rows_of("street_surface"))] = "good"
    month: Annotated[
        Annotated[int, Field(ge=1, le=12)] | None,
        About("Месяц", hint="Если не выбран, считается год", choices=dict(enumerate(MONTHS, 1))),
    ] = None
    days: Annotated[YearDays, About("Продолжительность периода", "сут", "Для года — 365")]
    groups: Groups[Flow]
