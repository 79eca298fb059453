"""The neutral document: built once, and rendered by a writer for each format. All strings are plain text."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from methods.explaining.charts import Bar

Progress = Callable[[float], None]


def no_progress(share: float) -> None:
    """For callers that show no progress. A share runs from 0 to 1."""


@dataclass(frozen=True)
class Figure:
    """A number in a table: spreadsheets store `value`, and other formats print `text`."""

    value: float
    text: str


@dataclass(frozen=True)
class Span:
    """A table cell over several columns or rows. The cells that it covers are left out of their rows."""

    content: str | Figure
    columns: int = 1
    rows: int = 1


Cell = str | Figure | Span


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: str = "plain"  # plain, note, warning, centred, title, or legend, which has subscripts


@dataclass(frozen=True)
class Facts:
    """Labels with their values."""

    pairs: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Table:
    """`head` repeats on every page, `foot` holds totals, and `widths` are relative."""

    head: Sequence[Sequence[Cell]]
    rows: Sequence[Sequence[Cell]]
    foot: Sequence[Sequence[Cell]] = ()
    title: str = ""
    widths: Sequence[float] = ()


@dataclass(frozen=True)
class Equations:
    """Lines of mathematics, each with a plain remark. In a line, an underscore starts a subscript."""

    lines: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Chart:
    title: str
    bars: Sequence[Bar]
    legend: Sequence[str] = ()


Block = Heading | Paragraph | Facts | Table | Equations | Chart


@dataclass(frozen=True)
class Chapter:
    """A run of blocks that a writer may render by itself. In a workbook it is a sheet called `name`."""

    blocks: Sequence[Block]
    name: str = ""


@dataclass(frozen=True)
class Document:
    """`chapters` may be a generator, so that a large report is never whole in memory.

    `late_cover` gives the rest of the title page. A writer calls it once it has read every chapter.
    """

    title: str
    chapters: Iterable[Chapter]
    cover: Sequence[Block] = ()
    contents: bool = False
    landscape: bool = False
    footer: str = ""
    late_cover: Callable[[], Sequence[Block]] = tuple
