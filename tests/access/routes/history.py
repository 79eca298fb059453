from inventory.audit.models import AuditRow
from inventory.sources.services.inventories import inventory_copy
from inventory.sources.services.sites import site_copy, site_save
from tests.access.policies import FORBIDDEN, NOT_FOUND, READ, WRITE, Route, policy
from tests.support import driveway

NOBODY = policy(NOT_FOUND)


def edited(user, site):
    site_save(user, site, driveway(per_day=20), site.version)
    return {"row": AuditRow.objects.first().pk}


def routes(world):
    user, inventory, site = world.users["engineer"], [world.inventory.pk], [world.site.pk]
    rival_site = world.rival_inventory.sites.get()
    inventory_copy(user, world.inventory, 2027)
    site_copy(user, world.site, as_variant=True)
    own_row, rival_row = edited(user, world.site), edited(world.users["rival"], rival_site)
    history = ("inventory-history", "api-inventory-history")
    comparison = ("inventory-comparison", "api-inventory-comparison")
    return [
        *(Route("GET", name, READ, inventory) for name in (*history, *comparison)),
        *(Route("GET", name, NOBODY, inventory, query={"site": rival_site.pk}) for name in history),
        *(
            Route("GET", name, NOBODY, inventory, query={"with": world.rival_inventory.pk})
            for name in comparison
        ),
        *(Route("GET", name, READ, site) for name in ("site-variants", "api-site-variants")),
        Route("POST", "api-site-revert", WRITE, site, own_row),
        Route("POST", "api-site-revert", NOBODY | {"viewer": FORBIDDEN}, site, rival_row),
        Route("POST", "api-site-revert", NOBODY, [rival_site.pk], own_row),
    ]
