"""Sources of emission as the forms see them: stationary or mobile, organised or not, split among outlets."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from methods.core.document import Site, SiteKey, main_site_key, site_code, site_key
from methods.core.dossier import Dossier
from methods.core.links import Emissions
from methods.core.paperwork import Outlet, SharedOutlet

FIRST_UNORGANISED = 6001


@dataclass(frozen=True)
class Standing:
    stationary: bool
    organised: bool
    burns_fuel: bool


@dataclass(frozen=True)
class Member:
    """A site with its place in the file and its own result."""

    position: int
    site: Site
    result: dict[str, Any]


@dataclass(frozen=True)
class Source:
    """A site without a link, or one of its outlets. `members` starts with that site; its linked sites follow.

    `emissions` is already the outlet's `share` of what the members emit.
    """

    key: SiteKey
    name: str
    standing: Standing
    outlet: Outlet
    share: float
    members: list[Member]
    emissions: Emissions

    @property
    def number(self) -> int:
        return self.key[2]

    @property
    def main(self) -> Member:
        return self.members[0]

    @property
    def label(self) -> str:
        return f"{site_code(self.key)} {self.name}".strip()


def standings(dossier: Dossier) -> list[Standing]:
    """One for each site of the file, of every variant. A linked site follows its main site."""
    families = _families(dossier)
    mains = [families[main_site_key(entry)][0] for entry in dossier.file["sites"]]
    return [_standing(main, main.site.number) for main in mains]


def sources(dossier: Dossier) -> list[Source]:
    """The sources of variant 1, in the file's order."""
    merged = {site_key(source): source["emissions"] for source in dossier.results["sources"]}
    counted = (members for members in _families(dossier).values() if members[0].site.variant == 1)
    return [source for members in counted for source in _split(members, merged[members[0].site.key])]


def _families(dossier: Dossier) -> dict[SiteKey, list[Member]]:
    entries = dossier.file["sites"]
    families: dict[SiteKey, list[Member]] = {site_key(e): [] for e in entries if not e.get("link")}
    for position, (entry, result) in enumerate(zip(entries, dossier.results["sites"], strict=True)):
        family = families[main_site_key(entry)]
        member = Member(position, Site.model_validate(entry), result)
        family.insert(len(family) if entry.get("link") else 0, member)
    return families


def _standing(main: Member, number: int) -> Standing:
    site = main.site
    stationary = main.result["stationary_by_default"] if site.stationary is None else site.stationary
    organised = (stationary and number < FIRST_UNORGANISED) if site.organised is None else site.organised
    return Standing(stationary, organised, site.burns_fuel)


def _split(members: list[Member], emissions: Emissions) -> Iterator[Source]:
    main, site = members[0], members[0].site
    for outlet in site.outlets or [site.outlet or Outlet()]:
        number, name, share = site.number, site.name, 1.0
        if isinstance(outlet, SharedOutlet):
            number, name, share = outlet.number, outlet.name or name, outlet.share_percent / 100
        key = (site.area, site.shop, number, site.variant)
        yield Source(key, name, _standing(main, number), outlet, share, members, _part(emissions, share))


def _part(emissions: Emissions, share: float) -> Emissions:
    return {
        substance: {name: None if value is None else value * share for name, value in figures.items()}
        for substance, figures in emissions.items()
    }
