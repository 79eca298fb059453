"""`check_print` on a generated book: our tables, with prose between them."""

import io
import json
import subprocess
from collections.abc import Iterator

from pypdf import PdfReader

from benchmarks import print_layouts
from benchmarks.costs import cost_of
from benchmarks.plan import Plan, Row
from benchmarks.sandbox.installation import Installation
from methods.core.builtin import builtin_edition

_PARAGRAPH = (
    "Валовый выброс каждого вещества определяют раздельно для 3 периодов года, а максимально разовый выброс — "
    "для месяца с наибольшей интенсивностью выезда. Если стоянка отапливается, время прогрева равно 1,5 мин. "
) * 3
_PARAGRAPHS_TO_A_TABLE = 9  # with which all the tables fill about 130 pages


def measure(plan: Plan) -> Iterator[Row]:
    tables = print_layouts.printed_tables(builtin_edition())
    tables = tables[: max(1, len(tables) * plan.print_pages // 100)]
    cells = sum(value != "-" for table in tables for row in table.values for value in row)
    content = list(print_layouts.blocks(tables, [_PARAGRAPH] * _PARAGRAPHS_TO_A_TABLE))
    files = {"PDF": print_layouts.pdf(content), "DOCX": print_layouts.word(content)}
    pages = len(PdfReader(io.BytesIO(files["PDF"])).pages)
    with Installation() as box:
        command = [*box.command, "check_print", "book"]
        for kind, file in files.items():
            (box.folder / "book").write_bytes(file)
            found = json.loads(subprocess.check_output(command, env=box.environment, cwd=box.folder))
            cost, work = cost_of(box, command, cores=1), f"`check_print`, {pages} pages as {kind}, one core"
            yield Row(f"{work}: time", cost.seconds, "s", at_most=15)
            yield Row(f"{work}: CPU time", cost.cpu_seconds, "s")
            yield Row(f"{work}: memory", cost.megabytes, "MB", at_most=500)
            yield Row(
                f"{work}: cells matched of {cells:,}", 100 * len(found["matched"]) / cells, "%", at_least=95
            )
