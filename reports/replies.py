"""Shapes of replies about documents and forms."""

from typing import Annotated

from methods.core.fields import About
from methods.core.paperwork import Measure
from methods.core.shapes import TypedDict, extending
from methods.explaining.sources import SourceKind
from reports.documents.form_2tp.filing import Filing
from reports.documents.form_2tp.form import ShortSite

Section = Annotated[dict[str, dict[str, float]], About("Цифры по номерам строк и граф; 0 вместо прочерка")]


class ExportKind(TypedDict):
    kind: str
    title: str
    caveat: str


class IndexedSite(TypedDict):
    id: int
    version: int
    code: str
    name: str


class BlankColumn(TypedDict):
    table: str
    column: str
    sites: list[IndexedSite]


@extending(SourceKind)
class FormSource(TypedDict):
    source: str
    site: IndexedSite


@extending(FormSource)
class SwitchableSource(TypedDict):
    linked: list[IndexedSite]
    total_t: float
    apart_t: Annotated[dict[str, float], About("Тонны за часть года, по периодам")]


class AirForm(TypedDict):
    section1: Section
    section2: Annotated[dict[str, float], About("Тонны по кодам веществ")]
    section3: Section
    section4: Annotated[dict[str, Measure], About("Мероприятия по номерам строк")]
    section5: Section
    left_out_t: Annotated[dict[str, float], About("Тонны, которые не вошли в форму")]
    part_of_year: Annotated[list[ShortSite], About("Участки, рассчитанные не за год; в других цифрах их нет")]
    without_row_t: Annotated[dict[str, float], About("Тонны стационарных источников, у которых нет строки")]
    filing: Filing
    remarks: list[str]
    missing_requisites: list[str]
    sources: list[SwitchableSource]


class EmittingSite(IndexedSite):
    gross_t: float


@extending(FormSource)
class FigurePart(TypedDict):
    substance: str
    substance_title: str
    tonnes: float
    factor: float
    share_percent: float
    sites: list[EmittingSite]


class FigureOrigins(TypedDict):
    printed: float
    results: Annotated[list[FigurePart | FormSource], About("Слагаемые тонн или сосчитанные источники")]


class SubstanceTotal(TypedDict):
    key: str
    code: str
    title: str
    limits: Annotated[dict[str, float], About("ПДК и ОБУВ, мг/м³; пусто, если они не указаны")]
    hazard_class: int | None
    is_hazard_unknown: Annotated[bool, About("Класс не указан. У вещества с ОБУВ класса нет по нормам")]
    max_g_s: Annotated[float | None, About("Сумма максимальных выбросов источников")]
    gross_t: float


class PeriodSubstances(TypedDict):
    period: str
    substances: list[SubstanceTotal]
    total_t: float
    notes: list[str]


class FormDifference(TypedDict):
    all_t: Annotated[float, About("Выброс всех источников за год")]
    mobile_t: Annotated[float, About("Вычитается: передвижные источники")]
    without_row_t: Annotated[float, About("Вычитается: вещества, у которых нет строки")]
    no_as_no2_t: Annotated[float, About("Прибавляется: пересчёт NO в NO₂")]
    rounding_t: Annotated[float, About("Прибавляется: округление, со знаком")]
    form_t: Annotated[float, About("Строка 101, графа 7")]


class SubstanceTable(TypedDict):
    periods: Annotated[list[PeriodSubstances], About("Сначала год; участки за часть года даны отдельно")]
    form_2tp: FormDifference
