"""Small inventories whose figures are plain to see, for the tests of the forms."""

from methods.core.builtin import builtin_edition
from methods.core.conditions import read_header
from methods.core.inventory import assemble, header_of
from methods.explaining.dossier import dossier_from_file, dossier_of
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
    return entry, {
        "emissions": emissions,
        "details": details or {},
        "stationary_by_default": by_default,
        "gross_unit": "т/год",
    }


def dossier_with(*sites, **header):
    """A dossier of ready results, so that a test chooses the tonnes itself."""
    file = {**HEADER, **header, "sites": [entry for entry, _ in sites]}
    conditions, _ = read_header(header_of(file), builtin_edition())
    return dossier_of(file, assemble(file["sites"], [(result, []) for _, result in sites], []), conditions)


def cleaned(number, released, treated, uptime, efficiency, utilised, **fields):
    """A site whose cleaner takes the `treated` substances. The last three are shares."""
    sent = {key: released[key] * uptime for key in treated}
    captured = {key: tonnes * efficiency for key, tonnes in sent.items()}
    details = {
        "released_t": {key: released[key] for key in treated},
        "released_g_s": {key: released[key] / 10 for key in treated},
        "to_cleaning_t": sent,
        "captured_t": captured,
        "utilised_t": {key: tonnes * utilised for key, tonnes in captured.items()},
    }
    emitted = {key: tonnes - captured.get(key, 0) for key, tonnes in released.items()}
    return emitting(
        number, {key: tonnes for key, tonnes in emitted.items() if tonnes}, details=details, **fields
    )
