"""What the sources of petroleum vapour share: the zone, the products and the split into substances."""

from abc import abstractmethod
from collections.abc import Iterable
from typing import Annotated, Literal

from methods.core.fields import About, Option
from methods.core.formulas import Notation
from methods.core.reference import Reference
from methods.core.run import Run
from methods.core.scheme import Method, Outcome, SchemeGroup
from methods.core.tables import Edition
from methods.core.tally import Gross, Peaks, outcome
from methods.schemes.cleaning import CleanedInputs, CleanedScheme, Inputs

FAMILY = "Топливо и нефтепродукты"
RESERVOIRS = Method(
    FAMILY,
    "Методические указания по определению выбросов загрязняющих веществ в атмосферу из резервуаров. "
    "Новополоцк, 1997, с дополнением 1999 г.",
    order=20,
)
TEXT_NOT_AT_HAND = (
    "Текста указаний 1997 г. и дополнения к ним у разработчиков программы не было. Формулы и коэффициенты "
    "взяты из казахстанской методики РНД 211.2.02.09-2004 и открытых программ; часть коэффициентов зоны 1 "
    "записана по памяти языковой модели."
)
_PRODUCTS = {
    "diesel": Option("дизельное топливо", {"also": "ДТ; солярка; соляра; дизтопливо; дизель"}),
    "petrol": Option("бензин АИ-92 и выше", {"also": "АИ-95; АИ-98; АИ-100"}),
    "petrol_below_90": Option("бензин АИ-80, А-76"),
    "oil": Option("масло"),
}
COMPOSITION = "fuel_composition"
# What an explanation calls the vapour before it is split.
VAPOUR = "Пары нефтепродукта"

formula = Notation(
    vapour_tonnes=("M_п", "валовый выброс паров", "т/год"),
    vapour_rate=("G_п", "разовый выброс паров", "г/с"),
    percent=("c", "содержание вещества в парах", "%"),
)


def product_options(_: Reference) -> dict[str, Option]:
    return _PRODUCTS


class ZonedInputs(CleanedInputs):
    zone: Annotated[
        Literal[1, 2, 3],
        About(
            "Климатическая зона",
            hint="Перечня регионов в программе нет: он есть в указаниях. Чем южнее зона, тем больше выброс",
            choices={1: "1 — северная", 2: "2 — средняя", 3: "3 — южная"},
        ),
    ]


@formula("M_гр", "выделение вещества за год", unit="т/год")
def share_of_gross(vapour_tonnes: float, percent: float) -> float:
    return vapour_tonnes * percent / 100


@formula("G_гр", "наибольшее выделение вещества", unit="г/с")
def share_of_rate(vapour_rate: float, percent: float) -> float:
    return vapour_rate * percent / 100


def product_row(product: str) -> str:
    """The tables of amounts do not tell the petrols apart."""
    return "petrol" if product == "petrol_below_90" else product


def composition_row(product: str) -> str:
    return "petrol_90_up" if product == "petrol" else product


class VapourScheme(CleanedScheme[Inputs, SchemeGroup]):
    """A scheme that finds a group's vapour as a whole, and splits it by its composition."""

    @abstractmethod
    def vapour(self, group: SchemeGroup, inputs: Inputs, run: Run) -> tuple[float, float]:
        """Tonnes a year and g/s."""

    @abstractmethod
    def composition(self, group: SchemeGroup) -> str:
        """The group's row in the table of compositions."""

    def release(self, inputs: Inputs, run: Run) -> Outcome:
        gross, peaks = Gross(run), Peaks(run, inputs.groups)
        for index, group in enumerate(inputs.groups):
            tonnes, rate = self.vapour(group, inputs, run)
            run.mark(tonnes, index, VAPOUR)
            run.mark(rate, index, VAPOUR)
            for substance, percent in run.cells(COMPOSITION, self.composition(group)).items():
                gross.add(index, substance, share_of_gross(tonnes, percent))
                peaks.add(index, substance, share_of_rate(rate, percent))
        return outcome(gross, peaks)

    def substances(self, group: SchemeGroup, edition: Edition) -> Iterable[str]:
        return edition.row(COMPOSITION, self.composition(group)).cells
