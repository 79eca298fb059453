"""The PDF writer against one pass of WeasyPrint over the same HTML."""

import re
from collections.abc import Iterator
from itertools import zip_longest

from pypdf import PdfReader

from benchmarks.costs import Cost, cost_of, sample_file
from benchmarks.plan import Plan, Row
from benchmarks.sandbox.installation import Installation
from inventory.operations.subprocesses import PYTHON

_GROUPS_PER_SITE = 1  # nearly three pages a site
_FIRST_PAGES, _EVERY = 15, 20


def _export_cost(box: Installation, file: str) -> Cost:
    return cost_of(box, [*box.command, "export", file, "--kind", "report-pdf", "--output", "parts.pdf"])


def measure_pair(plan: Plan) -> Iterator[Row]:
    with Installation() as box:
        file = sample_file(box, plan.pdf_sites, _GROUPS_PER_SITE)
        parts = _export_cost(box, file)
        one_pass = cost_of(box, [*PYTHON, "-m", "benchmarks.one_pass_pdf", file, "one-pass.pdf"])
        ours, theirs = PdfReader(box.folder / "parts.pdf"), PdfReader(box.folder / "one-pass.pdf")
    work = f"PDF of {plan.pdf_sites} sites"
    yield Row(f"{work} ({len(ours.pages)} pages): time", parts.seconds, "s")
    yield Row(f"{work}: time against one pass", parts.seconds / one_pass.seconds, "times", at_most=0.7)
    yield Row(f"{work}: CPU time against one pass", parts.cpu_seconds / one_pass.cpu_seconds, "times")
    differing = sum(a != b for a, b in zip_longest(_sampled_pages(ours), _sampled_pages(theirs)))
    yield Row(f"{work}: sampled pages that differ from one pass", differing, "", at_most=0)


def _sampled_pages(pdf: PdfReader) -> Iterator[list[str]]:
    """The words and numbers of the contents, of some later pages and of the last one."""
    count = len(pdf.pages)
    for index in sorted({*range(min(count, _FIRST_PAGES)), *range(0, count, _EVERY), count - 1}):
        yield sorted(re.findall(r"\w+", pdf.pages[index].extract_text()))


def measure_memory(plan: Plan) -> Iterator[Row]:
    with Installation() as box:
        cost = _export_cost(box, sample_file(box, plan.long_pdf_sites, _GROUPS_PER_SITE))
    yield Row(f"PDF of {plan.long_pdf_sites:,} sites: time", cost.seconds, "s")
    yield Row(f"PDF of {plan.long_pdf_sites:,} sites: memory of a process", cost.megabytes, "MB", at_most=500)
