from tests.access.policies import ANY_EDITOR, READ, SIGNED_IN, WRITE, Route

SALT = {"code": "0152", "row_2tp": "102"}


def routes(world):
    return [
        *(Route("GET", name, SIGNED_IN) for name in ("substances", "api-substances", "api-own-substances")),
        Route("PUT", "api-own-substances", ANY_EDITOR, body={"version": 0}),
        Route("GET", "substance-names", SIGNED_IN),
        Route("GET", "substance-describe", ANY_EDITOR, query={"code": "0152"}),
        Route("PUT", "api-own-substance", ANY_EDITOR, body={"version": 0, "title": "Соль", **SALT}),
        Route("GET", "api-substance-questions", READ, [world.inventory.pk]),
        Route("POST", "api-substance-questions", WRITE, [world.inventory.pk], body=SALT),
        Route("POST", "api-inventory-substances", WRITE, [world.inventory.pk]),
    ]
