"""What handling and storing bulk materials share: the wind, the material's state and its factors."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Mapping
from typing import Annotated, ClassVar, TypeVar

from pydantic import Field

from methods.core.conditions import Conditions
from methods.core.fields import About, Amount, Group, Model, Option, Percent, Reason, SomeByKey
from methods.core.findings import Finding, warning
from methods.core.formulas import Notation
from methods.core.numbers import significant
from methods.core.reference import Reference, rows_of, substance_options
from methods.core.run import Run
from methods.core.scheme import Method, Outcome
from methods.core.tables import Edition
from methods.core.tally import Gross, Peaks, outcome
from methods.schemes.bands import first_not_exceeded, last_reached
from methods.schemes.cleaning import CleanedInputs, CleanedScheme
from methods.schemes.shared import filled
from methods.schemes.slips import check_at_most

BULK = Method(
    "Сыпучие материалы",
    "Методическое пособие по расчёту выбросов от неорганизованных источников в промышленности "
    "строительных материалов. Новороссийск, 2001",
    order=30,
)
RECALLED = "† по памяти языковой модели, не сверена"
TEXT_NOT_AT_HAND = (
    "Текста пособия 2001 г. у разработчиков программы не было. Таблицы взяты из казахстанской методики "
    "более раннего поколения и могут отличаться от пособия."
)
WET_GIVES_NO_DUST = (
    "Пыление не учитывается у песка с влажностью от 3 % и у любого материала с влажностью свыше 20 % "
    "(† второе правило записано по памяти языковой модели)."
)
MATERIAL_WORDS = (
    "щебень",
    "песок",
    "гравий",
    "ПГС",
    "уголь",
    "грунт",
    "пыль",
    "инертные",
    "сыпучие",
    "отсев",
    "соль",
    "реагенты",
    "пескосоль",
)
_WETTEST_PERCENT, _WET_SAND_PERCENT, _SAND = 20, 3, ("песок", "sand")
_LIKELY_WIND_M_S = 20

formula = Notation(
    k4=("K_4", "коэффициент защищённости от ветра", ""),
    k5=("K_5", "коэффициент влажности материала", ""),
    k7=("K_7", "коэффициент крупности материала", ""),
    k=("K", "произведение коэффициентов", ""),
)

Wind = Annotated[float, Field(ge=0, le=100)]
Factors = SomeByKey[Annotated[float, Field(ge=0, le=10)]]


def materials_of(table: str) -> Callable[[Reference], Mapping[str, Option]]:
    """Picking a material fills the field `substance`, if the directory has the one that its row suggests."""

    def materials(reference: Reference) -> dict[str, Option]:
        return {
            key: row if row.facts.get("substance") in reference.substances else Option(row.title)
            for key, row in rows_of(table)(reference).items()
        }

    return materials


def named(titles: Mapping[str, str]) -> Callable[[Reference], Mapping[str, Option]]:
    """As a function, so that a mapping's keys are checked against them."""
    return lambda _: {key: Option(title) for key, title in titles.items()}


COMMON_FACTORS = {"K4": "K4, защищённость от ветра", "K5": "K5, влажность", "K7": "K7, крупность"}


class OwnFactors(Model):
    values: Factors
    source: Annotated[Reason, About("Источник", hint="Печатается в отчёте")]


class BulkGroup(Group):
    material: str
    substance: Annotated[
        str,
        About(
            "Пыль",
            hint="Подсказана по обычному для материала содержанию кремнезёма: свыше 70 % — 2907, "
            "от 20 до 70 % — 2908, меньше — 2909. Сверьте с паспортом материала",
            choices=substance_options,
        ),
    ]
    moisture_percent: Annotated[Percent, About("Влажность", "%", "По паспорту. Чем суше, тем больше пыли")]
    lump_mm: Annotated[Amount, About("Крупность", "мм", "Средний размер куска: у щебня 20–40 это 30")]
    shelter: Annotated[str, About("Защита от ветра", choices=rows_of("dust_shelter"), detail=True)]
    own_factors: OwnFactors | None = None

    @property
    def is_wet(self) -> bool:
        moisture = float(self.moisture_percent)
        return moisture > _WETTEST_PERCENT or (self.material in _SAND and moisture >= _WET_SAND_PERCENT)

    def own(self, name: str) -> float | None:
        return self.own_factors.values.get(name) if self.own_factors else None

    def factor(self, run: Run, name: str, table: str, row: str | None, column: str = "value") -> float:
        own = self.own(name)
        return run.cell(table, filled(row), column) if own is None else own

    def common_factors(self, run: Run) -> tuple[float, float, float]:
        """K4, K5 and K7."""
        moisture = first_not_exceeded(run.edition.rows("dust_moisture"), self.moisture_percent)
        lumps = last_reached(run.edition.rows("dust_lumps"), self.lump_mm)
        return (
            self.factor(run, "K4", "dust_shelter", self.shelter),
            self.factor(run, "K5", "dust_moisture", moisture),
            self.factor(run, "K7", "dust_lumps", lumps),
        )


class BulkInputs(CleanedInputs):
    wind_mean_m_s: Annotated[Wind, About("Среднегодовой ветер", "м/с", "Из климатической справки")]
    wind_peak_m_s: Annotated[Wind, About("Наибольший ветер", "м/с", "Скорость, превышаемая в 5 % случаев")]


Inputs = TypeVar("Inputs", bound=BulkInputs)
AnyGroup = TypeVar("AnyGroup", bound=BulkGroup)


class BulkScheme(CleanedScheme[Inputs, AnyGroup]):
    method = BULK
    unorganised = True
    local = ("wind_mean_m_s", "wind_peak_m_s")
    # The reading that says which of the scheme's formulas are model-recalled.
    recalled: ClassVar[str]

    @abstractmethod
    def dust(self, group: AnyGroup, inputs: Inputs, run: Run) -> tuple[float, float]:
        """Tonnes a year and g/s of a material that is dry enough to give any."""

    def release(self, inputs: Inputs, run: Run) -> Outcome:
        run.note(TEXT_NOT_AT_HAND)
        run.note(self.recalled)
        gross, peaks = Gross(run), Peaks(run, inputs.groups)
        for index, group in enumerate(inputs.groups):
            if group.is_wet:
                run.note(WET_GIVES_NO_DUST)
                continue
            tonnes, rate = self.dust(group, inputs, run)
            gross.add(index, group.substance, tonnes)
            peaks.add(index, group.substance, rate)
        return outcome(gross, peaks)

    def substances(self, group: AnyGroup, edition: Edition) -> list[str]:
        return [group.substance]

    def check(self, inputs: Inputs, conditions: Conditions) -> Iterator[Finding]:
        yield from super().check(inputs, conditions)
        advice = "Нужна скорость в м/с, превышаемая в 5 % случаев, а не порыв и не км/ч"
        yield from check_at_most(inputs.wind_peak_m_s, _LIKELY_WIND_M_S, "м/с", advice, "wind_peak_m_s")
        if inputs.wind_mean_m_s > inputs.wind_peak_m_s:
            message = "среднегодовой ветер сильнее наибольшего. Не перепутаны ли они?"
            yield warning("unlikely_value", message, "wind_mean_m_s")

    def check_group(self, group: AnyGroup, conditions: Conditions) -> Iterator[Finding]:
        if group.is_wet:
            rule = (
                f"песок с влажностью от {_WET_SAND_PERCENT} %"
                if group.material in _SAND
                else f"материал с влажностью свыше {_WETTEST_PERCENT} %"
            )
            message = (
                f"{rule} не пылит, поэтому группа не даёт выбросов. "
                f"Влажность {significant(group.moisture_percent)} % стоит подтвердить паспортом или анализом"
            )
            yield warning("group_emits_nothing", message, "moisture_percent")
