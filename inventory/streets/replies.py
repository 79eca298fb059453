"""Shapes of replies about street networks."""

from typing import Annotated, Literal

from inventory.web.replies import Page
from methods.core.fields import About
from methods.core.findings import Finding
from methods.core.shapes import AsDict, TypedDict, extending
from methods.explaining.comparison import Change


class RankedSection(TypedDict):
    rank: int
    site: int
    code: str
    name: str
    length_km: float
    month: int | None
    days: float
    period: Annotated[str, About("Период", hint="Место и доля даны среди участков этого периода")]
    gross_t: float
    max_g_s: float | None
    share_percent: float
    t_per_km: float | None
    parts: Annotated[dict[str, float], About("Тонны по режимам движения")]


@extending(Page[RankedSection])
class StreetRanking(TypedDict):
    substance: str | None
    total_t: Annotated[float, About("Сумма за год", hint="Если годовых участков нет — за первый из периодов")]
    period_totals_t: Annotated[dict[str, float], About("Суммы по периодам")]


class NetworkSummary(TypedDict):
    added: int
    replaced: int
    unchanged: int
    warnings: list[Finding]


class PlannedSection(TypedDict):
    action: Literal["add", "replace", "keep"]
    row: Annotated[int, About("Строка таблицы")]
    code: str
    name: str
    flows: Annotated[int, About("Число потоков")]
    changes: list[AsDict[Change]]


class NetworkPreview(NetworkSummary):
    sections: list[PlannedSection]
    digest: Annotated[str, About("Отпечаток для загрузки")]
