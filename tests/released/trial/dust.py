"""A scheme that no release has, with a table of its own. Its coefficients are invented."""

from typing import Annotated

from methods.core.fields import About, Amount, Group, Groups, Model
from methods.core.formulas import Notation
from methods.core.reference import rows_of
from methods.core.scheme import Method, Scheme, register
from methods.core.tally import Gross, Peaks, outcome
from methods.core.terms import root

formula = Notation(q=("q", "удельный выброс", "г/т"), tonnes=("G", "переработано за год", "т"))


class Heap(Group):
    material: Annotated[str, About("Материал", choices=rows_of("trial_dust"))]
    tonnes: Annotated[Amount, About("Переработано за год", "т")]


class TrialInputs(Model):
    groups: Groups[Heap]


@formula("M", "валовый выброс", unit="т/год")
def dust_gross(q: float, tonnes: float) -> float:
    return q * root(tonnes) * 1e-6


@register
class Trial(Scheme[TrialInputs, Heap]):
    key = "trial"
    title = "Пробная схема"
    method = Method("Проба", "Вымышленная методика", 99)
    inputs = TrialInputs

    def calculate(self, inputs, run):
        gross = Gross(run)
        for index, heap in enumerate(inputs.groups):
            gross.add(index, "9903", dust_gross(run.cell("trial_dust", heap.material), heap.tonnes))
        return outcome(gross, Peaks(run, inputs.groups))
