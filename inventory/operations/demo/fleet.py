from typing import Any

from inventory.fleets.inputs import Placing
from inventory.fleets.services.fleets import fleet_save
from inventory.fleets.services.placing import absences_answer
from inventory.operations.demo import Demo
from inventory.sources.services.sites import site_save
from methods.fleet.lines import all_lines

_DIESEL = {"engine": "diesel", "fuel": "diesel"}
_TRUCK = {"kind": "truck", "made": "cis", **_DIESEL}
_CAR = {"kind": "car", "engine": "injection", "fuel": "petrol", "catalyst": "three_way"}
_MACHINE = {"kind": "machine", "made": "cis", "chassis": "wheeled"}
_ASSUMPTIONS = {"leaving_percent": 100, "peak_percent": 50, "services": 6, "washes": 50, "exhaust_tests": 4}
_UNITS: dict[str, dict[str, Any]] = {
    "КамАЗ-55111": {**_TRUCK, "count": 14, "year": 1998, "euro": 0, "payload_t": 13, "peak": 5, "eco_control": True},
    "МАЗ-5551": {**_TRUCK, "count": 6, "year": 2001, "payload_t": 10, "peak": 2, "guessed": ["payload_t"]},
    "ГАЗ-3307": {**_TRUCK, "count": 4, "year": 2004, "payload_t": 4.5, "engine": "carburettor", "fuel": "petrol"},
    "Volvo FMX": {**_TRUCK, "count": 3, "made": "abroad", "year": 2018, "euro": 5, "payload_t": 25, "peak": 1},
    "ПАЗ-3205": {"kind": "bus", "count": 2, "made": "cis", "length_m": 6.9, "engine": "carburettor", "fuel": "lpg"},
    "Lada Granta": {**_CAR, "count": 4, "made": "cis", "year": 2021, "displacement_l": 1.6},
    "Toyota Camry": {**_CAR, "count": 1, "made": "abroad", "year": 2019, "displacement_l": 2.5, "peak": 1},
    "Evolute i-Pro": {"kind": "car", "count": 1, "made": "cis", "engine": "electric", "displacement_l": 1.5, "peak": 1},
    "МТЗ-82.1": {**_MACHINE, "count": 2, "year": 2015, "power_kw": 59.6, "road_machine": "tractor"},
    "Автогрейдер ДЗ-122": {**_MACHINE, "count": 1, "year": 2012, "power_kw": 99, "road_machine": "grader", "peak": 1},
    "Бульдозер Т-170": {
        **_MACHINE, "count": 1, "year": 1999, "power_kw": 125, "road_machine": "bulldozer", "peak": 1,
        "chassis": "tracked", "electric_starter": False,
    },
    "Балканкар ДВ 1792": {"kind": "forklift", "count": 1, "made": "abroad", "year": 2005, "payload_t": 3.5, **_DIESEL},
}  # fmt: skip


def populate(demo: Demo) -> None:
    """The depot's fleet, with the depot's groups tied to it. No figure of the depot changes."""
    engineer, depot = demo.users["engineer"], demo.inventories["depot"]
    units = [{"name": name, **fields} for name, fields in _UNITS.items()]
    fleet = fleet_save(engineer, depot.facility.enterprise, {"assumptions": _ASSUMPTIONS, "units": units}, 0)
    lines = {line.unit.name: line for line in all_lines(fleet.units, depot.conditions)}
    ties = {name: {"fleet_id": line.id, **line.found.group_fields} for name, line in lines.items()}
    for site in depot.live_sites():
        inputs = site.entry["inputs"]
        groups = [group | ties.get(group.get("name"), {}) for group in inputs["groups"]]
        if groups != inputs["groups"]:
            site_save(engineer, site, site.entry | {"inputs": inputs | {"groups": groups}}, site.version)
    absences_answer(engineer, depot, Placing(version=fleet.version, action="leave"))
