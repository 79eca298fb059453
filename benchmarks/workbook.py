"""The live workbook of a large inventory, beside that of release 1.0.0."""

from collections.abc import Iterator

from benchmarks.costs import Cost, cost_of, sample_file
from benchmarks.plan import GROUPS_PER_SITE, Plan, Row
from benchmarks.sandbox.installation import Installation


def measure(plan: Plan) -> Iterator[Row]:
    sites = plan.long_workbook_sites
    with Installation() as box, Installation.of_release() as release:
        file = sample_file(box, sites)
        today, released = _export_cost(box, file), _export_cost(release, file)
    work = f"the workbook of {sites * GROUPS_PER_SITE:,} groups, one core"
    yield Row(f"{work}: time", today.seconds, "s")
    yield Row(f"{work}: the release's time", released.seconds, "s")
    yield Row(f"{work}: time against the release", today.seconds / released.seconds, "times", at_most=0.33)
    yield Row(f"{work}: memory", today.megabytes, "MB", at_most=300)
    yield Row(f"{work}: the release's memory", released.megabytes, "MB")


def _export_cost(box: Installation, file: str) -> Cost:
    export = ["export", file, "--kind", "report-xlsx", "--output", "book.xlsx"]
    return cost_of(box, [*box.command, *export], cores=1)
