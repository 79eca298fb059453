from tests.access.policies import READ, Route


def routes(world):
    inventory = [world.inventory.pk]
    return [
        Route("GET", "inventory-documents", READ, inventory),
        Route("POST", "api-inventory-exports", READ, inventory, {"kind": "json"}),
    ]
