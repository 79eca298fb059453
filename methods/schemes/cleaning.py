"""A gas cleaner, which a scheme of any method may offer, and what it leaves of the release."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Annotated, Any, ClassVar, TypeVar

from methods.core.conditions import Conditions
from methods.core.fields import About, ByKey, Groups, Model, Percent, Share, Text
from methods.core.findings import Finding, error, warning
from methods.core.formulas import Notation
from methods.core.reference import substance_options
from methods.core.run import Run
from methods.core.scheme import Outcome, Scheme, SchemeGroup
from methods.core.tables import Edition

MAXIMUM_IS_UNCLEANED = (
    "Газоочистка работает не всё время, поэтому максимальный разовый выброс дан без её учёта "
    "(дополнения 1999 г., п. 28, 39, 40)."
)

formula = Notation(
    released=("M_выд", "выделилось за год", "т/год"),
    released_rate=("G_выд", "наибольшее выделение", "г/с"),
    uptime=("A", "доля рабочего времени, когда газоочистка исправна", ""),
    efficiency=("η", "эффективность очистки", "%"),
    captured=("M_ул", "уловлено за год", "т/год"),
    utilised=("u", "утилизировано из уловленного", "%"),
)


class Cleaning(Model):
    name: Annotated[Text, About("Наименование установки")] = ""
    number: Annotated[Text, About("Номер установки")] = ""
    efficiency_percent: Annotated[
        ByKey[Percent],
        About("Эффективность очистки", "%", "Прочие вещества идут мимо очистки", choices=substance_options),
    ]
    uptime: Annotated[Share, About("Доля времени исправной работы", hint="От 0 до 1")] = 1.0
    utilised_percent: Annotated[
        ByKey[Percent] | None, About("Утилизировано из уловленного", "%", choices=substance_options)
    ] = None


class CleanedInputs(Model):
    cleaning: Annotated[Cleaning | None, About("Газоочистка", detail=True)] = None
    groups: Groups[Any]


Inputs = TypeVar("Inputs", bound=CleanedInputs)


@formula("M_оч", "поступило на очистку", unit="т/год")
def sent_to_cleaning(released: float, uptime: float) -> float:
    return released * uptime


@formula("M_ул", "уловлено", unit="т/год")
def captured_tonnes(released: float, uptime: float, efficiency: float) -> float:
    return released * uptime * efficiency / 100


@formula("M_ут", "утилизировано", unit="т/год")
def utilised_tonnes(captured: float, utilised: float) -> float:
    return captured * utilised / 100


@formula("M", "валовый выброс после очистки", unit="т/год", clause="дополнения 1999 г., п. 28, 39, 40")
def cleaned_gross(released: float, uptime: float, efficiency: float) -> float:
    return released * (1 - uptime * efficiency / 100)


@formula("G_max", "максимальный разовый выброс после очистки", unit="г/с")
def cleaned_rate(released_rate: float, efficiency: float) -> float:
    return released_rate * (1 - efficiency / 100)


def _figures(cleaning: Cleaning, substance: str, tonnes: float, rate: float) -> dict[str, float]:
    captured = captured_tonnes(tonnes, cleaning.uptime, cleaning.efficiency_percent[substance])
    figures = {
        "released_t": tonnes,
        "to_cleaning_t": sent_to_cleaning(tonnes, cleaning.uptime),
        "captured_t": captured,
        "released_g_s": rate,
    }
    if cleaning.utilised_percent and substance in cleaning.utilised_percent:
        figures["utilised_t"] = utilised_tonnes(captured, cleaning.utilised_percent[substance])
    return figures


def cleaned(released: Outcome, cleaning: Cleaning, run: Run) -> Outcome:
    details = {name: dict(figures) for name, figures in released.details.items()}
    result = replace(released, gross=dict(released.gross), maxima=dict(released.maxima), details=details)
    for substance in (key for key in released.gross if key in cleaning.efficiency_percent):
        tonnes, rate = released.gross[substance], released.maxima[substance]
        efficiency = cleaning.efficiency_percent[substance]
        for name, figure in _figures(cleaning, substance, tonnes, rate).items():
            result.details.setdefault(name, {})[substance] = figure
        result.gross[substance] = cleaned_gross(tonnes, cleaning.uptime, efficiency)
        if float(cleaning.uptime) == 1:
            result.maxima[substance] = cleaned_rate(rate, efficiency)
        else:
            run.note(MAXIMUM_IS_UNCLEANED)
    if run.traced and "released_t" in result.details:
        _show_balance(result, run)
    return result


def _show_balance(result: Outcome, run: Run) -> None:
    titles = {
        "released_t": "Выделилось, т/год",
        "to_cleaning_t": "Поступило на очистку, т/год",
        "captured_t": "Уловлено, т/год",
        "utilised_t": "Утилизировано, т/год",
    }
    shown = {title: result.details[name] for name, title in titles.items() if name in result.details}
    shown["Выброшено, т/год"] = result.gross
    rows: list[list[str | float]] = [
        [run.conditions.substances[key].label, *(column.get(key, "—") for column in shown.values())]
        for key in result.details["released_t"]
    ]
    run.table("Очистка выбросов", ["Вещество", *shown], rows)


class CleanedScheme(Scheme[Inputs, SchemeGroup]):
    """A scheme whose release may pass through a cleaner."""

    readings: ClassVar[tuple[str, ...]] = (MAXIMUM_IS_UNCLEANED,)

    @abstractmethod
    def release(self, inputs: Inputs, run: Run) -> Outcome:
        """The figures before cleaning."""

    @abstractmethod
    def substances(self, group: SchemeGroup, edition: Edition) -> Iterable[str]:
        """What the group may release."""

    def calculate(self, inputs: Inputs, run: Run) -> Outcome:
        released = self.release(inputs, run)
        return released if inputs.cleaning is None else cleaned(released, inputs.cleaning, run)

    def check(self, inputs: Inputs, conditions: Conditions) -> Iterator[Finding]:
        if inputs.cleaning is None:
            return
        released = {key for group in inputs.groups for key in self.substances(group, conditions.edition)}
        for key in inputs.cleaning.efficiency_percent:
            if key not in released:
                message = f"вещество «{conditions.substances[key].label}» на участке не выделяется"
                yield warning("cleaning_has_no_effect", message, "cleaning", "efficiency_percent")
        for key in inputs.cleaning.utilised_percent or ():
            if key not in inputs.cleaning.efficiency_percent:
                message = f"вещество «{conditions.substances[key].label}» не улавливается: нет эффективности"
                yield error(message, "cleaning", "utilised_percent")
