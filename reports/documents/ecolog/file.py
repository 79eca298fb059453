"""Sources as XML for dispersion modelling in УПРЗА «Эколог»."""

from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal
from typing import Any
from xml.etree import ElementTree

from methods.core.findings import InputError, error
from methods.core.inventory import MAX_REPORTED_ERRORS
from methods.core.numbers import round_half_up
from methods.core.paperwork import Precision
from methods.explaining.dossier import Dossier
from methods.explaining.sources import Source, sources_of_all_variants
from reports.writers.layout import printable

NAMESPACE = "http://integral.ru"
ENCODING = "windows-1251"
AIR_DENSITY_KG_M3 = 1.29
_UNUSED = ("TST", "TEND", "SST", "SEND", "LAT", "LONG", "CORNER", "DIRECT")

Fields = Mapping[str, str | float | None]


def ecolog_xml(dossier: Dossier, today: date, precision: Precision | None = None) -> bytes:
    """With no precision, figures are written in full."""
    sources = sources_of_all_variants(dossier)
    _refuse_collisions(sources)
    root = ElementTree.Element("INTEGRAL", xmlns=NAMESPACE)
    listing = ElementTree.SubElement(root, "IST")
    for running, source in enumerate(sources, 1):
        record = _record(listing, _source_fields(running, source, dossier.header.enterprise.name, today))
        substances = ElementTree.SubElement(record, "CNT")
        for key, figures in source.emissions.items():
            if dossier.substances[key].code:
                _record(substances, _substance_fields(key, *_rounded(figures, precision)))
    ElementTree.indent(root)
    text = f'<?xml version="1.0" encoding="{ENCODING}"?>\n{ElementTree.tostring(root, encoding="unicode")}\n'
    return text.encode(ENCODING, "xmlcharrefreplace")


def _refuse_collisions(sources: Iterable[Source]) -> None:
    labels: dict[tuple[int, int], list[str]] = {}
    for source in sources:
        labels.setdefault((source.number, source.main.site.variant), []).append(f"«{source.label}»")
    errors = [
        error(
            f"Номер {number:04d} носят несколько источников: {', '.join(same)}. "
            "В файле для «Эколога» нет площадок и цехов, поэтому дайте им разные номера"
        )
        for (number, _), same in labels.items()
        if len(same) > 1
    ]
    if errors:
        raise InputError(errors[:MAX_REPORTED_ERRORS])


def _source_fields(running: int, source: Source, enterprise: str, today: date) -> Fields:
    outlet = source.outlet
    # A point source ends where it starts.
    x2, y2 = (outlet.x1 if outlet.x2 is None else outlet.x2), (outlet.y1 if outlet.y2 is None else outlet.y2)
    ends = {"X1": outlet.x1, "Y1": outlet.y1, "X2": x2, "Y2": y2}
    return {
        "IST_NN": running,
        "IST_VN": source.main.site.variant,
        "NAME_PR": enterprise,
        "XCODE": f"{source.number:04d}",
        "IST_NAME": source.name,
        "IST_TP": 1 if source.kind.organised else 3,
        "IST_H": outlet.height_m,
        "IST_D": outlet.diameter_m,
        "IST_V": outlet.flow_m3_s,
        "IST_W": source.speed_m_s,
        "IST_T": outlet.temperature_c,
        **{f"IST_{name}": value for name, value in ends.items()},
        **{f"IST_{name[0]}{name}": value for name, value in ends.items()},
        "IST_Z": outlet.width_m,
        "IST_RZ": 0,
        "IST_RL": 1,
        **{f"IST_{name}": 0 for name in _UNUSED},
        "IST_P": AIR_DENSITY_KG_M3 if outlet.density_kg_m3 is None else outlet.density_kg_m3,
        "DT": today.isoformat(),
        "P_U": 0,
    }


def _rounded(figures: Mapping[str, Any], precision: Precision | None) -> tuple[float | None, float]:
    rate, tonnes = figures["max_g_s"], figures["gross_t"]
    if precision is None:
        return rate, tonnes
    return rate and _as_printed(rate, precision.max_g_s), _as_printed(tonnes, precision.gross_t)


def _as_printed(value: float, decimals: int) -> float:
    """As in the reports, a real emission never becomes zero."""
    return float(round_half_up(value, decimals)) or float(f"{value:.2e}")


def _substance_fields(code: str, rate: float | None, tonnes: float) -> Fields:
    return {
        "CNT_CP": code,
        "CNT_AS": 2,
        "CNT_GRS": rate,
        "CNT_GSGRS": rate,
        "CNT_TG": tonnes,
        "CNT_TGTG": tonnes,
    }


def _record(parent: ElementTree.Element, fields: Fields) -> ElementTree.Element:
    record = ElementTree.SubElement(parent, "REC")
    for name, value in fields.items():
        text = printable(value) if isinstance(value, str) else f"{Decimal(f'{value or 0:.15g}'):f}"
        ElementTree.SubElement(record, name).text = text
    return record
