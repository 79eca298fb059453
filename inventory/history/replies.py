"""Shapes of replies about history, variants and comparisons."""

from datetime import datetime
from typing import Annotated

from inventory.history.figures import Difference
from inventory.history.years import Causes
from inventory.web.replies import Page
from methods.core.fields import About
from methods.core.shapes import AsDict, TypedDict
from methods.explaining.comparison import Change

Changes = list[AsDict[Change]]
BySubstance = dict[str, Difference]


class HistoryEntry(TypedDict):
    first_row: int
    last_row: int
    saves: Annotated[int, About("Сколько сохранений объединено")]
    started_at: datetime
    at: datetime
    user: str | None
    subject: str
    title: str
    action: str
    site: int | None
    changes: Changes


class ComparedSite(TypedDict):
    id: int
    number: int
    variant: int
    name: str
    errors: Annotated[int, About("Число ошибок")]
    outdated: bool
    period: Annotated[str | None, About("За какое время его тонны", hint="null, если есть ошибки")]
    own_t: Annotated[float, About("Его выброс за этот период", "т")]


class ComparedTonnes(TypedDict):
    gross_t: BySubstance | None
    total_t: Difference | None


class ComparedVariant(ComparedSite, ComparedTonnes):
    inputs: Changes
    max_g_s: BySubstance | None
    period_differs: Annotated[
        bool, About("Период расчёта не тот, что у основы", hint="Тонны тогда не сравниваются")
    ]


class Variants(TypedDict):
    base: ComparedSite
    variants: list[ComparedVariant]


class SiteDifference(TypedDict):
    before: ComparedSite | None
    after: ComparedSite | None
    inputs: Changes
    total_t: Difference | None
    period_differs: Annotated[bool, About("Период расчёта изменился", hint="Тонны тогда не сравниваются")]
    causes_t: Annotated[AsDict[Causes] | None, About("Вклад условий и исходных данных", "т")]
    gross_t: BySubstance
    max_g_s: BySubstance


class InventoryComparison(ComparedTonnes):
    before: int
    after: int
    period: Annotated[str, About("За какое время gross_t и total_t")]
    other_periods: dict[str, ComparedTonnes]
    incomparable_sites: Annotated[int, About("Участков с изменённым периодом", hint="В итоги не входят")]
    has_errors: bool
    has_outdated: bool
    conditions: Changes
    sites: Page[SiteDifference]
