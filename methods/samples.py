"""Invented inventories of any size, for the benchmark and for tests. A seed always gives the same file."""

import random
from collections.abc import Callable
from typing import Any

from methods.core.builtin import builtin_edition
from methods.core.inventory_file import FORMAT
from methods.core.reference import Reference
from methods.core.tables import SEPARATOR
from methods.schemes.depots.vehicles import table_classes

MEAN_C = [-12.4, -11.9, -6.5, 3.5, 12.0, 16.9, 18.8, 17.2, 10.8, 3.5, -3.6, -9.4]
SHARE_BY_MONTH = 0.2
SITES_IN_SHOP = 1_000

Data = dict[str, Any]


def sample_inventory(sites: int, groups_per_site: int, seed: int = 1) -> Data:
    """Depot sites, mostly car parks and driveways. A fifth of the seasonal groups vary by month."""
    maker = _Maker(seed, groups_per_site)
    return {
        "format": FORMAT,
        "enterprise": {"name": "ООО «Пример»", "year": 2026},
        "climate": {"town": "Арзамас", "mean_c": MEAN_C[:], "mean_min_c": [round(t - 4, 1) for t in MEAN_C]},
        "sites": [maker.site(position) for position in range(sites)],
    }


class _Maker:
    def __init__(self, seed: int, groups_per_site: int) -> None:
        self.random = random.Random(seed)
        self.groups_per_site = groups_per_site
        self.classes = [key.split(SEPARATOR) for key in table_classes(Reference(builtin_edition()))]

    def site(self, position: int) -> Data:
        weights = {
            self.parking: 50,
            self.driveway: 25,
            self.machinery: 8,
            self.service: 6,
            self.wash: 5,
            self.exhaust_test: 3,
            self.forklifts: 3,
        }
        [make] = self.random.choices(list(weights), list(weights.values()))
        shop, number = divmod(position, SITES_IN_SHOP)
        name = f"Участок {position + 1}"
        return {
            "number": 6001 + number,
            "shop": 1 + shop,
            "name": name,
            "scheme": make.__name__,
            "inputs": make(),
        }

    def parking(self) -> Data:
        inputs = {
            "storage": self.random.choice(["unheated", "unheated", "preheated", "warm"]),
            "exit_km": self.distances(),
            "groups": self.groups(lambda: {"vehicle": self.vehicle(), **self.traffic()}),
        }
        return {**inputs, "ramp": {"length_km": self.km()}} if self.random.random() < 0.1 else inputs

    def driveway(self) -> Data:
        return {
            "length_km": self.km(),
            "groups": self.groups(lambda: {"vehicle": self.vehicle(), **self.traffic()}),
        }

    def machinery(self) -> Data:
        return {
            "storage": "unheated",
            "mode": self.random.choice(["full", "full", "load_full", "load_partial"]),
            "exit_km": self.distances(),
            "groups": self.groups(lambda: {"machine": self.machine(), **self.traffic(), **self.work()}),
        }

    def forklifts(self) -> Data:
        def group() -> Data:
            return {"vehicle": self.vehicle("truck"), "per_day": self.random.randint(3, 9), **self.work()}

        return {
            "mode": "load_full",
            "speed_kmh": 10,
            "exit_km": self.distances(),
            "groups": self.groups(group),
        }

    def service(self) -> Data:
        return {
            "dead_end": {"distance_km": self.km(), "per_hour": 3},
            "groups": self.visits("dead_end_per_year"),
        }

    def wash(self) -> Data:
        return {"layout": "line", "distance_km": self.km(), "per_hour": 6, "groups": self.visits("per_year")}

    def exhaust_test(self) -> Data:
        return {"spark_per_hour": 4, "diesel_per_hour": 3, "groups": self.visits("per_year")}

    def groups(self, make: Callable[[], Data], ticked: float = 0.7) -> list[Data]:
        return [
            {"name": f"Группа {index + 1}", "simultaneous": self.random.random() < ticked, **make()}
            for index in range(self.groups_per_site)
        ]

    def visits(self, field: str) -> list[Data]:
        return self.groups(lambda: {"vehicle": self.vehicle(), field: self.random.randint(10, 900)}, ticked=0)

    def traffic(self) -> Data:
        draw = self.random.randint
        if self.random.random() < SHARE_BY_MONTH:
            return {"per_day": [draw(6, 40) for _ in range(12)], "peak": [draw(1, 6) for _ in range(12)]}
        return {"per_day": draw(6, 40), "peak": draw(1, 6)}

    def work(self) -> Data:
        return {"hours_per_day": self.random.randint(1, 10), "working_at_once": self.random.randint(1, 3)}

    def vehicle(self, only: str = "") -> Data:
        category, origin, size, row = self.random.choice(self.classes)
        if only and category != only:
            return self.vehicle(only)
        return {
            "category": category,
            "origin": origin,
            "size_class": int(size),
            "engine": "carburettor" if row in ("petrol", "cng") else row,
            "fuel": row if row in ("diesel", "cng") else self.random.choice(["petrol", "petrol", "lpg"]),
            "eco_control": self.random.random() < 0.3,
        }

    def machine(self) -> Data:
        return {
            "chassis": self.random.choice(["wheeled", "tracked"]),
            "power_class": self.random.randint(2, 7),
            "electric_starter": self.random.random() < 0.7,
        }

    def km(self) -> float:
        return self.random.randint(10, 300) / 1000

    def distances(self) -> list[float]:
        return sorted([self.km(), self.km()])
