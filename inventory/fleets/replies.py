"""Shapes of replies about fleets, fleet lists, the catalogue and proposed groups."""

from typing import Annotated, Any, Literal, NotRequired

from inventory.fleets.inputs import DraftAssumptions, DraftUnit, UnitFields
from inventory.sources.api.sites import SiteSerializer
from inventory.sources.replies import DescribedModel
from inventory.web.replies import Conflict
from methods.core.fields import About
from methods.core.findings import Finding
from methods.core.shapes import AsDict, TypedDict, free_form
from methods.explaining.comparison import Change
from methods.fleet.catalogue import CatalogueModel
from methods.fleet.classes import Reason
from methods.fleet.preview import Choice
from methods.fleet.sites.drift import Difference
from methods.fleet.sites.guests import MixPart
from methods.fleet.unit import FleetUnit
from methods.schemes.depots.machines import Machine
from methods.schemes.depots.vehicles import Vehicle

GroupFields = Annotated[dict[str, Any], free_form("Поля группы; они описаны в GET schemes/{key}/")]


class UnitClass(TypedDict):
    vehicle: NotRequired[Vehicle]
    machine: NotRequired[Machine]


_Classed = TypedDict(
    "_Classed",
    {
        "class": Annotated[UnitClass | None, About("Класс, как он записывается в группу")],
        "title": str | None,
        "reasons": list[Reason],
    },
)


class CatalogueEntry(_Classed):
    id: Annotated[int | None, About("Есть только у своей модели")]
    version: int | None
    model: CatalogueModel
    fills: Annotated[FleetUnit, About("Поля, которые модель заполнит в строке парка")]


class CataloguePage(TypedDict):
    notice: str
    count: int
    results: list[CatalogueEntry]


class RememberedAnswer(TypedDict):
    id: int
    name: str
    fields: UnitFields
    text: str


class RememberedAnswers(TypedDict):
    count: int
    results: list[RememberedAnswer]


class LineClass(_Classed):
    id: str | None


class ReviewedFleet(TypedDict):
    version: int
    assumptions: DraftAssumptions
    units: list[DraftUnit]
    classes: list[LineClass]
    findings: list[Finding]


class AnswerOption(TypedDict):
    title: str
    fields: UnitFields


class ListColumn(TypedDict):
    letter: str
    heading: str
    samples: list[str]


class ListRow(_Classed):
    row: int
    text: str
    unit: DraftUnit
    model: Annotated[str | None, About("Модель каталога")]
    key: Annotated[str, About("Ключ для answers")]
    notes: list[str]
    findings: list[Finding]


class SkippedRow(TypedDict):
    row: int
    text: str
    why: str
    title: str
    name: NotRequired[str]
    key: NotRequired[str]
    count: NotRequired[Annotated[int, About("Только у оборудования")]]


class ListQuestion(TypedDict):
    level: Literal["open", "gap", "doubt"]
    key: Annotated[str | None, About("Ключ для answers; без него ответ идёт в fixes")]
    field: str
    text: str
    options: list[AnswerOption]
    is_first_taken: bool
    name: str
    rows: list[int]
    count: int
    weight: float


class ReplacedFleet(TypedDict):
    version: int
    lines: int
    changes: Annotated[list[Change], About("Что изменит замена парка этим списком")]


class ListPreview(TypedDict):
    sheets: list[str]
    mapping: Choice
    columns: list[ListColumn]
    rows: list[ListRow]
    questions: list[ListQuestion]
    skipped: list[SkippedRow]
    problems: list[str]
    warnings: list[str]
    ready: bool
    fleet: ReplacedFleet


class DepotSites(TypedDict):
    results: list[SiteSerializer]
    notes: list[str]


class AlreadyPlaced(Conflict):
    sites: NotRequired[list[str]]


class FleetExcess(TypedDict):
    name: str
    leaving: float
    vehicles: int
    sites: list[int]


class FleetStanding(TypedDict):
    version: int
    differences: list[AsDict[Difference]]
    added: Annotated[list[str], About("Строки парка, которых нет ни на одной стоянке")]
    excesses: list[FleetExcess]


class GapQuestion(TypedDict):
    id: str
    name: str
    count: int
    lines: list[str]
    question: str
    is_blocking: bool
    options: list[AnswerOption]


class AnswerableInventory(TypedDict):
    id: int
    title: str
    is_newest: bool


class GapQuestions(TypedDict):
    version: int
    questions: list[GapQuestion]
    inventories: list[AnswerableInventory]


class AnsweredGaps(GapQuestions):
    changed_sites: int


class SiteToMake(TypedDict):
    key: Annotated[str, About("Ключ для storages")]
    storages: dict[str, str]
    inputs: list[str]


class AbsentLine(TypedDict):
    key: str
    line: str
    name: str
    count: int
    place: str
    scheme: str
    title: str
    to: list[str]
    like: str | None
    new_site: SiteToMake | None
    is_newer: bool
    moved_from: list[str]
    obstacle: Literal["question", "step"] | None


class AbsentLines(TypedDict):
    version: int
    unplaced: list[AbsentLine]
    left_out: list[AbsentLine]
    unclassed: list[str]


class OfferedGenerator(TypedDict):
    key: str
    name: str
    count: int
    scheme: Annotated[str | None, About("Схема, если топливо видно из списка")]


class OfferedGenerators(TypedDict):
    generators: list[OfferedGenerator]


class AnsweredGenerator(OfferedGenerators):
    site: Annotated[int | None, About("Созданный участок: черновик, который надо заполнить")]


class OfferedLine(TypedDict):
    id: str
    count: int
    title: str
    values: GroupFields
    note: str
    unknown: Annotated[list[str], About("Поля, для которых в парке не хватает данных")]


class OfferedLines(TypedDict):
    results: list[OfferedLine]
    unclassed: int
    notes: list[str]


class ProposedGroups(TypedDict):
    version: Annotated[int, About("Версия участка")]
    groups: list[GroupFields]
    notes: list[str]


class Suggestion(TypedDict):
    title: str
    note: str
    values: GroupFields


class OfferedPark(TypedDict):
    id: str
    number: int
    name: str


class AssumedVisits(TypedDict):
    leaving_percent: NotRequired[float | None]
    visits: NotRequired[float | None]


class CollectingStart(TypedDict):
    parks: list[OfferedPark]
    assumed: AssumedVisits
    description: DescribedModel


class GuestParkStart(TypedDict):
    mix: list[MixPart]
    description: DescribedModel
