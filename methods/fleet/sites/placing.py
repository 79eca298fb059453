"""Which lines of the fleet an inventory's sites lack, and the site that each belongs on."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from methods.core.declarations import declared_fields
from methods.core.fields import Model
from methods.core.inventory_file import is_counted
from methods.core.scheme import schemes
from methods.fleet.lines import Line
from methods.fleet.places import place_key, place_title
from methods.fleet.sites.collect import Entry, is_own_park
from methods.fleet.sites.drift import fleet_ids
from methods.fleet.sites.groups import MACHINES

_ROAD = ("car", "truck", "bus")
OPEN = "unheated"
_YEAR = frozenset(range(1, 13))


class SiteKind(NamedTuple):
    """Every vehicle needs a home. It needs a site of another kind only where the inventory has that kind."""

    title: str
    kinds: Sequence[str]
    is_home: bool = False


SITE_KINDS = {
    "parking": SiteKind("Стоянка автомобилей", _ROAD, True),
    "machinery": SiteKind("Стоянка дорожной техники", MACHINES, True),
    "forklifts": SiteKind("Автопогрузчики", ("forklift",), True),
    "driveway": SiteKind("Внутренний проезд", _ROAD),
    "service": SiteKind("Зона ТО и ТР", _ROAD),
    "machinery_service": SiteKind("Зона ТО и ТР дорожной техники", MACHINES),
    "wash": SiteKind("Мойка автомобилей", _ROAD),
    "exhaust_test": SiteKind("Пост контроля токсичности", _ROAD),
}
# A machine or a forklift that is counted on one of these needs no home of the usual kind.
_OTHER_HOMES = {
    "machinery": ("machinery", "machines_by_fuel", "machines_by_power"),
    "forklifts": ("parking",),
}
# By a site's id, the place that it was made for; None if for all.
SitePlaces = Mapping[str, str | None]


def needs(line: Line, scheme: str) -> bool:
    """An electric vehicle emits nothing, and would only be a warning on each site."""
    is_electric = (line.found.vehicle or {}).get("engine") == "electric"
    return line.unit.kind in SITE_KINDS[scheme].kinds and not is_electric


def is_newer(line: Line, year: int) -> bool:
    return (line.unit.year or 0) > year


def site_name(scheme: str, line: Line | None) -> str:
    """With the place of the line, if the site is for one place."""
    return (SITE_KINDS[scheme].title + (f" — {place_title(line)}" if line else ""))[:300]


def absence_key(scheme: str, line_id: str) -> str:
    return f"{scheme} {line_id}"


class Absence(NamedTuple):
    """With no `targets`, the line needs a new site. `sources` are sites of another place that still hold it."""

    scheme: str
    line: Line
    targets: list[Entry]
    sources: list[Entry]

    @property
    def key(self) -> str:
        return absence_key(self.scheme, self.line.id)

    @property
    def new_site(self) -> str:
        """Lines of one place share a new site."""
        return f"{self.scheme} {place_key(self.line.unit.place)}".strip()


class _Site(NamedTuple):
    entry: Entry
    held: set[str]
    places: Counter[str]
    made_for: str | None
    is_for_all: bool

    @property
    def months(self) -> frozenset[int]:
        return frozenset(self.entry.get("months") or _YEAR)

    def fitness(self, place: str) -> tuple[bool, int] | None:
        """None if it is no site for vehicles of the place."""
        if self.made_for is not None:
            return (True, self.places[place]) if self.made_for == place else None
        return (False, self.places[place]) if self.is_for_all or place in self.places else None


class Sites:
    """The sites of an inventory that count in its totals and take vehicles from the fleet."""

    def __init__(self, entries: Sequence[Entry], lines: Sequence[Line], made_for: SitePlaces) -> None:
        self._lines = lines
        self._places = {line.id: place_key(line.unit.place) for line in lines}
        self._in_use, self._made_for = set(self._places.values()), made_for
        own = [e for e in entries if is_counted(e) and e["inputs"].get("guest") is not True]
        self._sites: dict[str, list[_Site]] = {scheme: [] for scheme in SITE_KINDS}
        self._elsewhere: dict[str, set[str]] = {scheme: set() for scheme in SITE_KINDS}
        self._taken = {made_for[entry["id"]] for entry in own if entry["id"] in made_for}
        for entry in own:
            scheme, held = entry["scheme"], fleet_ids(entry)
            is_usual = scheme in SITE_KINDS and (scheme != "machinery" or is_own_park(entry))
            if is_usual and (held or not entry["inputs"]["groups"]):
                self._sites[scheme].append(self._site(entry, held))
            for home, others in _OTHER_HOMES.items():
                if scheme in others and not (is_usual and scheme == home):
                    self._elsewhere[home] |= held

    def _site(self, entry: Entry, held: set[str]) -> _Site:
        places = Counter(self._places[line_id] for line_id in held if line_id in self._places)
        if entry["id"] not in self._made_for:
            is_for_all = len(places) != 1 or not SITE_KINDS[entry["scheme"]].is_home
            return _Site(entry, held, places, None, is_for_all)
        place = self._made_for[entry["id"]]
        if (
            place is not None
            and place not in self._in_use
            and len(places) == 1
            and not places.keys() & self._taken
        ):
            [place] = places  # the place has been renamed
        return _Site(entry, held, places, place, place is None)

    def of_kind(self, scheme: str) -> list[Entry]:
        return [site.entry for site in self._sites[scheme]]

    def pattern(self, scheme: str) -> Entry | None:
        """The site that a new one is modelled on: an open one, if there is any."""
        return min(
            self.of_kind(scheme), key=lambda e: e["inputs"].get("storage") not in (OPEN, None), default=None
        )

    def holding(self, scheme: str, line_ids: set[str]) -> list[Entry]:
        return [site.entry for site in self._sites[scheme] if site.held & line_ids]

    def absences(self) -> Iterator[Absence]:
        expected = [scheme for scheme, kind in SITE_KINDS.items() if kind.is_home or self._sites[scheme]]
        for line in self._lines:
            yield from filter(
                None, (self.absence(scheme, line) for scheme in expected if needs(line, scheme))
            )

    def absence(self, scheme: str, line: Line) -> Absence | None:
        sites, place = self._sites[scheme], self._places[line.id]
        holders = [site for site in sites if line.id in site.held]
        if line.id in self._elsewhere[scheme] or any(site.fitness(place) for site in holders):
            return None
        if scheme == "exhaust_test" and not (sites := [site for site in sites if _tests(site.entry, line)]):
            return None
        targets: list[Entry] = []
        covered: set[int] = set()
        fitting = [(fitness, site) for site in sites if (fitness := site.fitness(place))]
        for _, site in sorted(fitting, key=lambda pair: pair[0], reverse=True):
            if not covered & site.months:  # a summer and a winter car park hold the same vehicles
                targets.append(site.entry)
                covered |= site.months
        return Absence(scheme, line, targets, [site.entry for site in holders])


def _tests(post: Entry, line: Line) -> bool:
    """A test post may have the instruments for one kind of engine only."""
    return bool(post["inputs"].get("diesel_per_hour" if line.unit.engine == "diesel" else "spark_per_hour"))


def outline_like(entry: Entry) -> dict[str, Any]:
    """The inputs that a new place's site takes over from another of its kind. The building is not among them."""
    return {name: v for name, v in entry["inputs"].items() if name not in ("groups", "storage", "ramp")}


def storages(scheme: str) -> dict[str, str]:
    """The kinds of storage that a site may have, by title. The open one is first."""
    model: type[Model] = schemes()[scheme].inputs
    field = declared_fields(model).get("storage")
    return dict(field.about.choices) if field and isinstance(field.about.choices, Mapping) else {}
