from tests.access.policies import ANY_EDITOR, SIGNED_IN, WRITE, Route


def routes(world):
    return [
        *(Route("GET", name, SIGNED_IN) for name in ("substances", "api-substances", "api-own-substances")),
        Route("PUT", "api-own-substances", ANY_EDITOR, body={"version": 0}),
        Route("POST", "api-inventory-substances", WRITE, [world.inventory.pk]),
    ]
