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
BUS = {"id": "bus", "name": "ПАЗ-3204", "kind": "bus", "made": "cis", "engine": "diesel", "length_m": 7.6}
UAZ = {
    "id": "uaz",
    "name": "УАЗ-315148",
    "kind": "car",
    "made": "cis",
    "engine": "diesel",
    "displacement_l": 2.2,
}
GAS_BUS = {**BUS, "id": "gas", "name": "ЛиАЗ-5292", "length_m": 12, "engine": "injection", "fuel": "cng"}
SEDAN = {
    **{"id": "sedan", "name": "Kia Rio", "kind": "car", "made": "abroad", "euro": 5},
    **{"engine": "injection", "fuel": "petrol", "displacement_l": 1.6},
}
FORKLIFT_WORK = {"forklifts": {"speed_kmh": 10}, "forklift_hours": 4, "forklift_percent": 50}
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

    def make(self, status=201, **more):
        return self.api.post("api-fleet-sites", self.inventory.pk, body=DEPOT | more, status=status)

    def layout(self):
        """The lines on each site, by its name."""
        sites = self.inventory.live_sites()
        return {site.name: [g.get("fleet_id") for g in site.entry["inputs"]["groups"]] for site in sites}

    def findings(self):
        return [finding["code"] for site in self.inventory.live_sites() for finding in site.findings]

    def unplaced(self, inventory=None, part="unplaced"):
        return [row["key"] for row in self.api.get("api-fleet-placing", inventory or self.inventory.pk)[part]]

    def place(self, status=200, **body):
        version = self.api.get("api-fleet", self.enterprise.pk)["version"]
        return self.api.post(
            "api-fleet-placing", self.inventory.pk, body={"version": version} | body, status=status
        )

    def next_year(self):
        return self.api.post("api-inventory-copy", self.inventory.pk, body={"year": 2027})["id"]
