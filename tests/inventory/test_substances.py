from tests.support import Api, inventory_of, make_user

DUST = {"code": "9917", "title": "Пыль хлопковая", "row_2tp": "102", "hazard_class": 3}
DECLARED = {"substance": "9917", "max_g_s": 0.1, "gross_t": 2, "source": "Протокол"}
SITE = {"number": 1, "scheme": "declared", "inputs": {"groups": [DECLARED]}}


def test_an_existing_inventory_takes_an_own_substance_only_when_asked(api):
    inventory = api.post("api-inventory-import", body=inventory_of())["id"]
    api.put("api-own-substances", body={"version": 0, "substances": [DUST]})
    assert "нет в справочнике" in api.post("api-sites", inventory, body={"site": SITE}, status=400)["detail"]
    assert "Пыль хлопковая" in api.page("inventory-settings", inventory)

    api.post("api-inventory-substances", inventory)
    api.post("api-sites", inventory, body={"site": SITE})
    file = api.get("api-inventory-file", inventory)
    assert api.post("api-calculate", body=file)["totals"] == {"9917": {"gross_t": 2}}
    assert "Взять в эту" not in api.page("inventory-settings", inventory)


def test_a_new_inventory_starts_with_own_substances(api, depot):
    api.put("api-own-substances", body={"version": 0, "substances": [DUST]})
    made = api.post("api-facility-inventories", depot.facility_id, body={"year": 2027, "town": "Минск"})
    assert made["header"]["substances"] == [DUST]


def test_a_code_in_use_is_refused(api):
    body = {"version": 0, "substances": [DUST, DUST, {**DUST, "code": "0301"}]}
    errors = api.put("api-own-substances", body=body, status=400)["errors"]
    assert [fault["path"] for fault in errors] == [["substances", 1, "code"], ["substances", 2, "code"]]


def test_own_substances_stay_in_their_organisation(api):
    api.put("api-own-substances", body={"version": 0, "substances": [DUST]})
    assert "Пыль хлопковая" in api.page("substances", q="ХЛОПК")
    assert "Пыль хлопковая" not in Api(make_user("rival", organisation="Конкурент")).page("substances")
