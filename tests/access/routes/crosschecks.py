from inventory.sources.services.sites import site_create
from tests.access.policies import READ, WRITE, Route
from tests.crosschecks.reports import SHOP, as_text, plain
from tests.support import driveway


def routes(world):
    inventory, report = [world.inventory.pk], {"text": as_text(plain(77, SHOP))}
    reads = (
        "crosscheck",
        "crosscheck-comparison",
        "report-import",
        "api-claims",
        "api-discrepancies",
        "api-discrepancies-file",
    )
    group = {"substance": "0337", "max_g_s": 1, "gross_t": 1, "source": "Прежний отчёт"}
    ready = {"number": 6077, "scheme": "declared", "inputs": {"groups": [group]}}
    old, new = (
        [site_create(world.users["engineer"], world.inventory, entry).pk]
        for entry in (ready, driveway(6077, variant=2))
    )
    return [
        *(Route("GET", name, READ, inventory) for name in reads),
        *(Route("GET", name, READ, new) for name in ("site-old-figures", "api-site-recalculation")),
        Route("PUT", "api-claims", WRITE, inventory, {"version": 0}),
        *(
            Route("POST", name, WRITE, inventory, report)
            for name in ("api-report-preview", "api-report-import")
        ),
        Route("POST", "api-site-recalculation", WRITE, old, {"type": "wash"}),
        Route("POST", "api-site-recalculation-accept", WRITE, new),
    ]
