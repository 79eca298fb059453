from copy import deepcopy

from inventory.accounts.models import User
from inventory.operations.demo import Demo
from inventory.sources.models import Site
from inventory.sources.services.inventories import inventory_copy
from inventory.sources.services.sites import site_copy, site_save
from inventory.sources.services.trash import site_delete

CAR_PARK, DRIVEWAY, GAS_CUTTING = 6001, 6003, 6006


def populate(demo: Demo) -> None:
    """The year before, with fewer lorries and no gas cutting; and this year's car park with pre-heating."""
    engineer, depot = demo.users["engineer"], demo.inventories["depot"]
    earlier = inventory_copy(engineer, depot, depot.year - 1).live_sites()
    _set_counts(engineer, earlier.get(number=CAR_PARK), {"КамАЗ-55111": 10, "ГАЗ-3307": 3})
    _set_counts(engineer, earlier.get(number=DRIVEWAY), {"КамАЗ-55111": 20, "ГАЗ-3307": 6})
    site_delete(engineer, earlier.get(number=GAS_CUTTING))

    variant = site_copy(engineer, depot.live_sites().get(number=CAR_PARK), as_variant=True)
    inputs = variant.entry["inputs"] | {"storage": "preheated"}
    entry = variant.entry | {"name": "Открытая стоянка с подогревом", "inputs": inputs}
    site_save(engineer, variant, entry, variant.version)


def _set_counts(user: User, site: Site, per_day: dict[str, int]) -> None:
    entry = deepcopy(site.entry)
    for group in entry["inputs"]["groups"]:
        group["per_day"] = per_day.get(group["name"], group["per_day"])
    site_save(user, site, entry, site.version)
