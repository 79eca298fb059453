"""Figures that were measured, or calculated by another method."""

from collections.abc import Iterator
from typing import Annotated

from methods.core.conditions import Conditions
from methods.core.fields import About, Amount, Groups, Printed, Reason
from methods.core.findings import Finding, error
from methods.core.reference import substance_options
from methods.core.run import Run
from methods.core.scheme import Method, Outcome, register
from methods.core.tables import Edition
from methods.core.tally import Gross, Peaks, outcome
from methods.schemes.cleaning import CleanedInputs, CleanedScheme
from methods.schemes.shared import UntimedGroup
from methods.schemes.workshops.common import FAMILY


class DeclaredGroup(UntimedGroup):
    substance: Annotated[str, About("Вещество", choices=substance_options)]
    max_g_s: Annotated[Amount, About("Максимальный разовый выброс", "г/с", "До очистки, если она задана")]
    gross_t: Annotated[Amount, About("Валовый выброс", "т/год", "До очистки, если она задана")]
    source: Annotated[Reason, About("Источник", hint="Протокол измерений или методика. Печатается в отчёте")]
    # From another program's report. Their decimals say how closely a recalculation can be compared.
    max_g_s_printed: Annotated[Printed | None, About("Как напечатано", "г/с", hidden=True)] = None
    gross_t_printed: Annotated[Printed | None, About("Как напечатано", "т/год", hidden=True)] = None


class DeclaredInputs(CleanedInputs):
    groups: Groups[DeclaredGroup]


@register
class Declared(CleanedScheme[DeclaredInputs, DeclaredGroup]):
    key = "declared"
    title = "Готовые данные: измерения или другая методика"
    found_by = ("замеры", "протокол", "лаборатория", "вручную", "из другой программы", "другое")
    method = Method(FAMILY, "Измерения или расчёт по другой методике; источник указан у каждого вещества", 3)
    inputs = DeclaredInputs
    dated = True

    def release(self, inputs: DeclaredInputs, run: Run) -> Outcome:
        gross, peaks = Gross(run), Peaks(run, inputs.groups)
        for index, group in enumerate(inputs.groups):
            gross.add(index, group.substance, group.gross_t)
            peaks.add(index, group.substance, group.max_g_s)
        return outcome(gross, peaks)

    def substances(self, group: DeclaredGroup, edition: Edition) -> list[str]:
        return [group.substance]

    def check(self, inputs: DeclaredInputs, conditions: Conditions) -> Iterator[Finding]:
        yield from super().check(inputs, conditions)
        first: dict[str, int] = {}
        for index, group in enumerate(inputs.groups):
            if first.setdefault(group.substance, index) != index:
                message = f"это вещество уже указано в группе {first[group.substance] + 1}"
                yield error(message, "groups", index, "substance")
