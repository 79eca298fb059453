from tests.access.policies import READ, WRITE, Route
from tests.streets.sheets import EXAMPLE, pasted


def routes(world):
    inventory, body = [world.inventory.pk], {"text": pasted(EXAMPLE)}
    reads = ("streets", "streets-import", "api-streets", "api-streets-template")
    return [
        *(Route("GET", name, READ, inventory) for name in reads),
        *(
            Route("POST", name, WRITE, inventory, body)
            for name in ("api-streets-preview", "api-streets-import")
        ),
    ]
