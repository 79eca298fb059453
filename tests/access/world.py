from types import SimpleNamespace

from inventory.sources.services.inventories import inventory_import
from tests.support import driveway, inventory_of, make_user

SECRET = "Тайный клиент"


def make_world():
    """A user in each role, and an inventory for each of the two consultancies. Only ours is called SECRET."""
    users = {role: make_user(role, role) for role in ("viewer", "engineer", "owner")} | {
        "rival": make_user("rival", "owner", "Конкурент"),
        "regulator": make_user("regulator", "owner", "Надзор", "regulator"),
        "other_regulator": make_user("other_regulator", "owner", "Другой надзор", "regulator"),
        "admin": make_user("admin", "viewer", None, is_admin=True),
    }
    file = inventory_of(driveway(), driveway(6002), enterprise={"name": SECRET, "year": 2026})
    inventory = inventory_import(users["engineer"], file)
    return SimpleNamespace(
        users=users,
        inventory=inventory,
        facility=inventory.facility,
        enterprise=inventory.facility.enterprise,
        site=inventory.sites.first(),
        rival_inventory=inventory_import(users["rival"], inventory_of(driveway())),
    )
