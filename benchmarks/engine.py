"""The calculation by itself."""

from collections.abc import Iterator

from benchmarks.costs import Cost, cost_of, sample_file
from benchmarks.plan import GROUPS_PER_SITE, Plan, Row
from benchmarks.sandbox.installation import Installation


def calculation_cost(box: Installation, file: str, repeats: int) -> Cost:
    costs = [cost_of(box, [*box.command, "calculate", file], cores=1) for _ in range(repeats)]
    return min(costs, key=lambda cost: cost.seconds)


def measure(plan: Plan) -> Iterator[Row]:
    sites = plan.sites
    with Installation() as box:
        box.run("calculate", sample_file(box, 1))  # compiles the code
        tenth, whole = (
            calculation_cost(box, sample_file(box, n), plan.repeats) for n in (sites // 10, sites)
        )
    work = f"`calculate`, {sites * GROUPS_PER_SITE:,} groups, one core"
    yield Row(f"{work}: time", whole.seconds, "s", at_most=10)
    yield Row(f"{work}: memory", whole.megabytes, "MB", at_most=1024)
    yield Row(
        f"{work}: time against a tenth of the groups", whole.seconds / tenth.seconds, "times", at_most=11
    )
