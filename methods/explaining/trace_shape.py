"""The shape of what `trace.trace_site` makes. Submissions keep old traces, so a new field is NotRequired."""

from typing import Annotated, Literal, NotRequired

from pydantic import Field
from typing_extensions import TypeAliasType

from methods.core.fields import About
from methods.core.findings import Path
from methods.core.operators import OPERATORS
from methods.core.shapes import TypedDict, extending, published_as
from methods.core.tables import Cell
from methods.explaining.traced_run import Mark

NodeNumber = Annotated[int, About("Номер узла в nodes, с нуля")]
Worded = Annotated[list[tuple[str, str]], About("Исходные данные словами: название и значение")]
Shares = dict[str, dict[str, float]]

# `items` holds for what follows `prefixItems`: the operands.
_AFTER_OPERATOR = Field(min_length=1, json_schema_extra={"prefixItems": [{"enum": list(OPERATORS)}]})
Expression = TypeAliasType(
    "Expression", "float | tuple[Literal['ref'], NodeNumber] | Annotated[list[Expression], _AFTER_OPERATOR]"
)


@extending(Cell)
class DescribedCell(TypedDict):
    key: Annotated[str, About("Ключ ячейки", hint="таблица:строка:столбец")]
    table: str
    row: str
    column: str
    method: str
    table_title: str
    row_title: str
    column_title: str


class _Node(TypedDict):
    value: float


class InputNode(_Node):
    kind: Literal["input"]
    title: str
    unit: str
    scope: Annotated[Literal["site", "inventory"], About("Откуда ведёт path: от участка или от начала файла")]
    path: Path


class CellNode(_Node):
    kind: Literal["cell"]
    cell: Annotated[str, About("Ключ в cells")]


class FixedNode(_Node):
    kind: Literal["fixed"]
    title: Annotated[str, About("Правило, которое задаёт число")]


class StepNode(_Node):
    kind: Literal["step"]
    formula: Annotated[int, About("Номер в formulas, с нуля")]
    expression: Annotated[
        Expression, About("Выражение", hint="Число, ссылка на узел или оператор с операндами")
    ]
    mark: NotRequired[Annotated[Mark, About("Чья это цифра", hint="Группы и месяцы считаются с нуля")]]


class TracedFormula(TypedDict):
    symbol: str
    title: str
    unit: str
    clause: str
    text: Annotated[str, About("Формула в обозначениях")]
    legend: Annotated[list[tuple[str, str, str]], About("Обозначение, название и единица")]


class TracedScheme(TypedDict):
    key: str
    version: int
    type: str
    source: str
    gross_unit: str


class TracedGroup(TypedDict):
    id: str | None
    name: str
    inputs: Worded


class TracedEmission(TypedDict):
    gross_t: NodeNumber
    max_g_s: NodeNumber | None
    worst_month: Annotated[int | None, About("Месяц наибольшего выброса, от 1 до 12")]


class TracedTable(TypedDict):
    title: str
    columns: list[str]
    rows: list[list[str | NodeNumber]]


@published_as("Trace")
class TraceShape(TypedDict):
    scheme: TracedScheme
    working_days: Annotated[list[float] | None, About("Рабочих дней по месяцам, если схема их учитывает")]
    inputs: Worded
    groups: list[TracedGroup]
    emissions: Annotated[dict[str, TracedEmission], About("Узлы выбросов по кодам веществ")]
    details: dict[str, dict[str, NodeNumber]]
    tables: list[TracedTable]
    by_group: Annotated[Shares, About("Тонны по номеру группы, с нуля, и по веществу")]
    by_period: Annotated[Shares, About("Тонны по периоду года и по веществу")]
    nodes: Annotated[
        list[InputNode | CellNode | FixedNode | StepNode],
        About("Узлы", hint="Каждый идёт после тех, на которые ссылается"),
    ]
    formulas: list[TracedFormula]
    pollutants: Annotated[dict[str, str], About("Названия для pollutant из mark")]
    cells: Annotated[dict[str, DescribedCell], About("Использованные ячейки таблиц по ключам")]
    notes: list[str]
