"""Small inventories whose figures are plain to see, for the tests of the forms."""

from methods.core.builtin import builtin_edition
from methods.core.conditions import read_header
from methods.core.dossier import dossier_from_file, dossier_of
from methods.core.inventory import assemble, header_of
from tests.cases import load_case

HEADER = {
    "format": "vybros/1",
    "enterprise": {"name": "ООО «Проба»", "year": 2026},
    "climate": {"mean_c": [10] * 12},
}


def dossier_for(file):
    return dossier_from_file(load_case(file) if isinstance(file, str) else file, builtin_edition())


def emitting(number, tonnes, *, by_default=True, details=None, **fields):
    """A site's entry and its result. Each substance's g/s is a tenth of its tonnes."""
    emissions = {key: {"gross_t": value, "max_g_s": value / 10} for key, value in tonnes.items()}
    entry = {"number": number, "name": f"Участок {number}", "scheme": "declared", "inputs": {}, **fields}
    return entry, {"emissions": emissions, "details": details or {}, "stationary_by_default": by_default}


def dossier_with(*sites, **header):
    """A dossier of ready results, so that a test chooses the tonnes itself."""
    file = {**HEADER, **header, "sites": [entry for entry, _ in sites]}
    conditions, _ = read_header(header_of(file), builtin_edition())
    return dossier_of(file, assemble(file["sites"], [(result, []) for _, result in sites], []), conditions)
