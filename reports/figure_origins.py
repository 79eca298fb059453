"""From the forms back to the stored sites: what makes up a figure, and where a blank is filled."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from django.http import Http404

from inventory.sources.models import Inventory
from inventory.web.records import search_key
from methods.core.inventory_file import SiteKey, site_code
from methods.core.links import add_up
from methods.core.substances import grand_total
from methods.explaining.dossier import Dossier
from methods.explaining.gross_period import YEAR, added_by_period, gross_period
from methods.explaining.sources import Member, Source
from reports.documents.form_2tp.form import AirForm, Row, Tally
from reports.documents.form_2tp.layout import LAYOUTS
from reports.documents.form_2tp.tonnes import Part, Tonnes
from reports.documents.order_871.document import blank_columns

Data = dict[str, Any]


class SiteIndex:
    """The id and the version of each site, by its key."""

    def __init__(self, inventory: Inventory) -> None:
        rows = inventory.live_sites().values_list(
            "area", "shop", "number", "variant", "pk", "version", "name"
        )
        self._sites = {row[:4]: row[4:] for row in rows}

    def __getitem__(self, key: SiteKey) -> Data:
        if key not in self._sites:
            raise Http404("Участок только что удалён или получил другой номер")
        pk, version, name = self._sites[key]
        return {"id": pk, "version": version, "code": site_code(key), "name": name}


@dataclass(frozen=True)
class FormFigure:
    row: Row
    column: str
    heading: str

    @property
    def cell(self) -> Tonnes | Tally:
        return self.row.cells[self.column]

    @property
    def origins(self) -> Sequence[Source | Part]:
        """The sources that a count counts, or each source's tonnes of each substance, largest first."""
        if isinstance(self.cell, Tally):
            return self.cell.sources
        return sorted(self.cell.parts, key=lambda part: -part.counted)


def section_rows(form: AirForm) -> dict[int, list[Row]]:
    """The sections that are computed. Section 4 is entered."""
    return {1: form.section1, 2: form.section2, 3: form.section3, 5: form.section5}


def find_figure(form: AirForm, query: Mapping[str, Any]) -> FormFigure:
    column = query.get("column", "")
    for section, rows in section_rows(form).items():
        for row in rows:
            if row.number == query.get("row") and column in row.cells:
                headings = dict(zip(LAYOUTS[section].numbers, LAYOUTS[section].columns, strict=True))
                return FormFigure(row, column, headings[column].full_title)
    raise Http404("В форме нет такой строки (row) или графы (column)")


def described(origins: Iterable[Source | Part], sites: SiteIndex) -> list[Data]:
    return [_part(each, sites) if isinstance(each, Part) else _source(each, sites) for each in origins]


def _source(source: Source, sites: SiteIndex) -> Data:
    return {"source": source.label, "site": sites[source.main.site.key], **vars(source.kind)}


def _part(part: Part, sites: SiteIndex) -> Data:
    key = part.substance.key
    return {
        **_source(part.source, sites),
        "substance": key,
        "substance_title": part.substance.label,
        "tonnes": part.tonnes,
        "factor": part.factor,
        "share_percent": 100 * part.source.share,
        "sites": [_emitter(m, key, sites) for m in part.source.members if key in m.result["emissions"]],
    }


def _emitter(member: Member, substance: str, sites: SiteIndex) -> Data:
    return {**sites[member.site.key], "gross_t": member.result["emissions"][substance]["gross_t"]}


class Switchable:
    """The outlets of each main site, which are switched together. Those left out come first."""

    def __init__(self, form: AirForm, dossier: Dossier, sites: SiteIndex) -> None:
        outlets: dict[int, list[Source]] = {}
        for source in (*form.left_out, *form.stationary):
            outlets.setdefault(source.main.position, []).append(source)
        self._outlets, self._dossier, self._sites = list(outlets.values()), dossier, sites

    def found(self, query: str = "") -> list[list[Source]]:
        wanted = search_key(query)
        return [shared for shared in self._outlets if not wanted or wanted in search_key(_labels(shared))]

    def described(self, shared: list[Source]) -> Data:
        return {
            **_source(shared[0], self._sites),
            "source": _labels(shared),
            "linked": [self._sites[member.site.key] for member in shared[0].members[1:]],
            "total_t": _total(shared, self._dossier),
            "apart_t": _apart(shared[0], self._dossier),
        }


def _labels(sources: Iterable[Source]) -> str:
    return ", ".join(source.label for source in sources)


def _apart(source: Source, dossier: Dossier) -> dict[str, float]:
    """The tonnes of its sites that are calculated for less than a year, by period."""
    sites = (
        (dossier.file["sites"][m.position], dossier.results["sites"][m.position]) for m in source.members
    )
    periods = added_by_period((gross_period(entry, own), add_up([own["emissions"]])) for entry, own in sites)
    return {period: grand_total(t, dossier.substances) for period, t in periods.items() if period != YEAR}


def _total(sources: Iterable[Source], dossier: Dossier) -> float:
    return grand_total(add_up(source.emissions for source in sources), dossier.substances)


def blanks_with_sites(dossier: Dossier, sites: SiteIndex) -> list[Data]:
    site = cache(sites.__getitem__)  # one site is under many columns
    return [
        {"table": blank.table, "column": blank.column, "sites": list(map(site, blank.sites))}
        for blank in blank_columns(dossier)
    ]
