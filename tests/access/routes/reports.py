from tests.access.policies import OK, READ, SIGNED_IN, WRITE, Route, policy

HAS_INVENTORIES = policy(400, viewer=OK, engineer=OK, owner=OK, rival=OK)


def routes(world):
    inventory, figure = [world.inventory.pk], {"row": "101", "column": "7"}
    of_inventory = (
        *("inventory-documents", "documents-sites", "documents-recent", "documents-blanks", "form-2tp"),
        *(
            "documents-ecolog",
            "api-ecolog-gaps",
            "api-inventory-exports",
            "api-blank-columns",
            "api-form-2tp",
        ),
    )
    return [
        *(Route("GET", name, READ, inventory) for name in of_inventory),
        *(
            Route("GET", name, READ, inventory, query=figure)
            for name in ("form-2tp-figure", "api-form-2tp-figure")
        ),
        *(Route("GET", name, SIGNED_IN) for name in ("form-2tp-archive", "api-export-kinds")),
        Route("POST", "api-inventory-exports", READ, inventory, {"kind": "json"}),
        Route("POST", "api-form-2tp-archive", HAS_INVENTORIES, body={"year": 2026}),
        Route("PUT", "api-site-standing", WRITE, [world.site.pk], {"version": 1, "stationary": True}),
    ]
