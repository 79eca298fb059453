from tests.access.policies import READ, WRITE, Route


def routes(world):
    inventory = [world.inventory.pk]
    reads = (
        "crosscheck",
        "crosscheck-comparison",
        "api-claims",
        "api-discrepancies",
        "api-discrepancies-file",
    )
    return [
        *(Route("GET", name, READ, inventory) for name in reads),
        Route("PUT", "api-claims", WRITE, inventory, {"version": 0}),
    ]
