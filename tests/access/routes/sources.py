from inventory.enterprises.services import record_set_deleted
from inventory.sources.services.inventories import inventory_copy
from inventory.sources.services.sites import site_copy
from inventory.sources.services.trash import site_delete
from tests.access.policies import ANY_EDITOR, READ, SIGNED_IN, WRITE, Route
from tests.support import driveway, inventory_of


def routes(world):
    user, inventory, site = world.users["engineer"], [world.inventory.pk], [world.site.pk]
    gone_inventory, gone_site = inventory_copy(user, world.inventory, 2027), site_copy(user, world.site)
    record_set_deleted(user, gone_inventory, deleted=True)
    site_delete(user, gone_site)
    lists = ("home", "clients", "bin", "methods", "api-schemes", "api-earlier-factors", "api-inventories")
    of_inventory = (
        *("inventory", "inventory-summary", "inventory-settings", "inventory-outdated", "site-new"),
        *(
            "api-inventory",
            "api-inventory-file",
            "api-inventory-results",
            "api-sites",
            "api-sources",
            "inventory-sources",
            "api-inventory-outdated",
        ),
    )
    of_site = ("site", "site-details", "api-site", "api-site-trace")
    return [
        *(Route("GET", name, SIGNED_IN) for name in lists),
        *(Route("GET", name, READ, inventory) for name in of_inventory),
        *(Route("GET", name, READ, site) for name in of_site),
        Route("GET", "api-inventories", SIGNED_IN, query={"enterprise": world.enterprise.pk}),
        Route("GET", "enterprise", READ, [world.enterprise.pk]),
        Route("GET", "inventory-breakdown", READ, inventory, query={"substance": "0337"}),
        Route("GET", "site-explanation", READ, site, query={"substance": "0337", "figure": "gross_t"}),
        Route("GET", "api-scheme", SIGNED_IN, ["parking"]),
        Route("POST", "api-calculate", SIGNED_IN, body=inventory_of(driveway())),
        Route("POST", "api-inventory-import", ANY_EDITOR, body=inventory_of(driveway())),
        Route(
            "POST", "api-facility-inventories", WRITE, [world.facility.pk], {"year": 2026, "town": "Минск"}
        ),
        Route("PUT", "api-inventory", WRITE, inventory, {"version": 1, "header": world.inventory.header}),
        Route("DELETE", "api-inventory", WRITE, inventory),
        Route("POST", "api-inventory-restore", WRITE, [gone_inventory.pk]),
        Route("POST", "api-inventory-copy", WRITE, inventory, {"year": 2027}),
        Route("POST", "api-inventory-calendar", WRITE, inventory, {"accept": True}),
        Route("POST", "api-inventory-recompute", WRITE, inventory),
        Route("POST", "api-sites", WRITE, inventory, {"site": driveway(7000)}),
        Route("PUT", "api-site", WRITE, site, {"version": 1, "site": driveway()}),
        Route("PUT", "api-sources", WRITE, inventory, {"versions": [], "rows": []}),
        Route("DELETE", "api-site", WRITE, site),
        Route("POST", "api-site-restore", WRITE, [gone_site.pk]),
        Route("POST", "api-inventory-confirm", WRITE, inventory, {"part": "permit"}),
        Route("POST", "api-site-confirm", WRITE, site),
        Route("POST", "api-site-main", WRITE, site),
        Route("POST", "api-site-copy", WRITE, site),
    ]
