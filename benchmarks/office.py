"""The engine against LibreOffice, which recalculates the product's own workbook of the same inventory."""

import time
from collections.abc import Iterator
from pathlib import Path
from xml.sax.saxutils import escape

from benchmarks.costs import cost_of, sample_file
from benchmarks.engine import calculation_cost
from benchmarks.plan import GROUPS_PER_SITE, Plan, Row
from benchmarks.sandbox.installation import Installation
from benchmarks.sandbox.servers import program
from methods.core.builtin import builtin_edition
from methods.core.inventory import calculate
from methods.jsonfile import load_json

# Only from inside can the recalculation be timed apart from the start and the loading.
_MACRO = """
Sub Main
    On Error GoTo Finish
    Dim hidden(0) As New com.sun.star.beans.PropertyValue
    hidden(0).Name = "Hidden"
    hidden(0).Value = True
    book = StarDesktop.loadComponentFromURL("{book}", "_blank", 0, hidden())
    started = GetSystemTicks()
    book.calculateAll()
    milliseconds = GetSystemTicks() - started
    Open "{answer}" For Output As #1
    Print #1, milliseconds
    Close #1
    book.close(True)
Finish:
    StarDesktop.terminate()
End Sub
"""
_MODULE = (
    '<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1" '
    'script:language="StarBasic">{}</script:module>'
)


def measure(plan: Plan) -> Iterator[Row]:
    office = program("soffice")
    with Installation() as box:
        file = sample_file(box, plan.workbook_sites)
        box.run("export", file, "--kind", "report-xlsx", "--output", "book.xlsx")
        process, recalculation = _office_seconds(box, office)
        command = calculation_cost(box, file, plan.repeats).seconds
        engine = min(box.call(engine_seconds, file) for _ in range(plan.repeats))
    work = f"{plan.workbook_sites * GROUPS_PER_SITE:,} groups"
    yield Row(f"{work}: LibreOffice's recalculation", 1000 * recalculation, "ms")
    yield Row(f"{work}: the engine's calculation", 1000 * engine, "ms")
    yield Row(f"{work}: the engine is faster", recalculation / engine, "times", at_least=10)
    yield Row(f"{work}: the engine is faster, as whole processes", process / command, "times")


def engine_seconds(file: str) -> float:
    """With the schemes and the tables loaded, as the workbook is. Each calculation works out its factors anew."""
    content, edition = load_json(Path(file).read_bytes()), builtin_edition()
    calculate(content, edition)
    started = time.perf_counter()
    calculate(content, edition)
    return time.perf_counter() - started


def _office_seconds(box: Installation, office: str) -> tuple[float, float]:
    """Of the whole process, and of the recalculation alone."""
    profile, answer = box.folder / "profile", box.folder / "milliseconds"
    command = ["timeout", "300", office, f"-env:UserInstallation={profile.as_uri()}", "--headless"]
    cost_of(box, [*command, "--terminate_after_init"])
    macro = _MACRO.format(book=(box.folder / "book.xlsx").as_uri(), answer=answer.as_uri())
    (profile / "user/basic/Standard/Module1.xba").write_text(_MODULE.format(escape(macro)))
    process = cost_of(box, [*command, "macro:///Standard.Module1.Main"])
    return process.seconds, int(answer.read_text()) / 1000
