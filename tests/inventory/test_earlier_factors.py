from inventory.sources.services.inventories import inventory_import
from inventory.sources.services.sites import site_create
from inventory.sources.services.trash import site_delete
from tests.methods.files import site
from tests.support import Api, inventory_of, make_user

ASPHALT = {"name": "Асфальт", "unit": "т смеси", "factors": {"2754": 40.0}, "source": "Паспорт"}


def add(user, inventory, number, *groups):
    entry = {**site("by_factor", {"groups": list(groups)}), "number": number, "name": "Битум"}
    return site_create(user, inventory, entry, draft=True)


def offered(api):
    return [found["values"] for found in api.get("api-earlier-factors")["results"]]


def test_each_whole_set_is_offered_once_and_the_newest_first(api, engineer):
    inventory, unnamed = inventory_import(engineer, inventory_of()), {**ASPHALT, "name": ""}
    add(engineer, inventory, 1, ASPHALT, {**ASPHALT, "per_year": 5})
    add(engineer, inventory, 2, unnamed, {**ASPHALT, "factors": {"2754": "много"}}, {"name": "Пусто"})
    site_delete(engineer, add(engineer, inventory, 3, {**ASPHALT, "name": "В корзине"}))
    assert offered(api) == [{**ASPHALT, "name": "Битум"}, ASPHALT]


def test_another_organisations_factors_are_never_offered(api, engineer):
    add(engineer, inventory_import(engineer, inventory_of()), 1, ASPHALT)
    stranger = make_user("stranger", organisation="Другое бюро")
    assert (offered(api), offered(Api(stranger))) == ([ASPHALT], [])
