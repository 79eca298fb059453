"""The sites whose warnings put the form's tonnes in doubt."""

from collections.abc import Iterator

from methods.core.findings import shorten
from methods.core.inventory_file import site_code, site_key
from methods.explaining.dossier import Dossier
from methods.explaining.sources import Source

_SLIPS = ("thousandfold_slip", "year_above_peak", "unlikely_heat", "unlikely_value")


def doubtful_sites(dossier: Dossier, stationary: list[Source]) -> Iterator[str]:
    doubted = {
        site_key({**found, "number": found["site"]})
        for found in dossier.results["warnings"]
        if found["code"] in _SLIPS and found["site"] is not None
    }
    named = {
        f"{site_code(member.site.key)} {member.site.name}".strip(): None
        for source in stationary
        for member in source.members
        if member.site.key in doubted
    }
    if named:
        yield (
            f"Возможна ошибка в единицах или величинах на участках: {shorten('; '.join(named), 300)}. "
            "От неё зависят тонны в форме и вывод о том, нужно ли её сдавать. "
            "Откройте эти участки и проверьте поля с предупреждениями."
        )
