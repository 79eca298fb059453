"""A small fleet, and the sites that tests fill from it."""

from inventory.sources.services.inventories import inventory_import
from tests.support import inventory_of

ASSUMED = {"leaving_percent": 80, "peak_percent": 25, "services": 6, "washes": 50, "exhaust_tests": 2}
_TRUCK = {"kind": "truck", "made": "cis", "engine": "diesel", "payload_t": 13}
OWN_MODEL = {"name": "Шасси Х-1", **_TRUCK}
KAMAZ = {"id": "kamaz", "name": "КамАЗ-55111", "count": 10, "year": 1998, **_TRUCK}
MAZ = {"id": "maz", "name": "МАЗ-5551", "count": 5, "year": 2001, **_TRUCK, "payload_t": 10}
DIGGER = {
    **{"id": "digger", "name": "ЭО-4225", "count": 2, "kind": "machine", "made": "cis", "year": 2018},
    **{"power_kw": 125, "chassis": "tracked", "road_machine": "excavator"},
}
FORKLIFT = {"id": "forklift", "name": "Погрузчик", **_TRUCK, "kind": "forklift", "payload_t": 3}
DEPOT = {
    "parking": {"storage": "unheated", "exit_km": [0.02, 0.18]},
    "driveway": {"length_km": 0.5},
    "service": {"distance_km": 0.02, "per_hour": 2},
    "wash": {"distance_km": 0.01, "per_hour": 4},
}


def parking(number, *groups, inputs=(), **entry):
    known = {**DEPOT["parking"], "groups": list(groups), **dict(inputs)}
    return {"number": number, "scheme": "parking", "inputs": known, **entry}


class Depot:
    """An inventory and its enterprise's fleet, worked on through the API."""

    def __init__(self, api, engineer):
        self.api, self.inventory = api, inventory_import(engineer, inventory_of())
        self.enterprise = self.inventory.facility.enterprise

    def set_fleet(self, *units, assumptions=ASSUMED, enterprise=None, **more):
        pk = enterprise or self.enterprise.pk
        version = self.api.get("api-fleet", pk)["version"]
        return self.api.put(
            "api-fleet", pk, body={"version": version, "assumptions": assumptions, "units": units, **more}
        )

    def add(self, entry):
        return self.api.post("api-sites", self.inventory.pk, body={"site": entry, "draft": True})["id"]

    def add_empty(self, scheme, number=1, **inputs):
        return self.add({"number": number, "scheme": scheme, "inputs": {**inputs, "groups": []}})

    def groups(self, site):
        return self.api.get("api-site", site)["site"]["inputs"]["groups"]

    def save(self, site, groups):
        saved = self.api.get("api-site", site)
        saved["site"]["inputs"]["groups"] = groups
        self.api.put(
            "api-site", site, body={"site": saved["site"], "version": saved["version"], "draft": True}
        )

    def pick(self, site, *lines):
        self.save(site, self.api.post("api-fleet-groups", site, body={"lines": lines})["groups"])
        return self.groups(site)

    def standing(self, inventory=None):
        return self.api.get("api-fleet-use", inventory or self.inventory.pk)

    def differences(self, inventory=None):
        found = self.standing(inventory)["differences"]
        return [(each["place"], each["before"], each["after"], each["is_typed"]) for each in found]

    def answer(self, accept, inventory=None):
        body = {"accept": accept, "version": self.standing(inventory)["version"]}
        return self.api.post("api-fleet-use", inventory or self.inventory.pk, body=body)
