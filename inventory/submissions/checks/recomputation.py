"""Runs today's schemes on a snapshot's own file and tables, and compares the figures."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from inventory.submissions.snapshot.changes import labelled_figures
from inventory.submissions.snapshot.reading import Snapshot
from methods import __version__
from methods.core.comparison import FigureChange, figure_changes
from methods.core.document import site_code, site_key
from methods.core.findings import InputError
from methods.core.inventory import Results, calculate
from methods.core.scheme import corrections_of


@dataclass(frozen=True)
class Recomputation:
    """`refusal` is why today's program cannot calculate the file at all."""

    compared: int
    differences: list[FigureChange]
    refusal: str = ""
    program_version: str = __version__

    @property
    def agrees(self) -> bool:
        return not (self.differences or self.refusal)


def recompute(snapshot: Snapshot) -> Recomputation:
    _verify(snapshot)
    dossier = snapshot.dossier
    try:
        results = calculate(dossier.file, snapshot.edition())
    except InputError as fault:
        return Recomputation(0, [], str(fault))
    labels = {key: substance.label for key, substance in dossier.substances.items()}
    compared = figure_changes(*(dict(_figures(side, labels)) for side in (dossier.results, results)))
    return Recomputation(len(compared), [change for change in compared if change.changed])


def later_corrections(snapshot: Snapshot) -> list[str]:
    """How the schemes have changed since the versions that calculated the snapshot."""
    traced = (snapshot.trace(position)["scheme"] for position in range(len(snapshot.entries)))
    return corrections_of((scheme["key"], scheme["version"]) for scheme in traced)


def _verify(snapshot: Snapshot) -> None:
    """Reading a part checks its hash."""
    snapshot.manifest_bytes()
    for name in snapshot.manifest["parts"]:
        snapshot.part(name)


def _figures(results: Results, labels: dict[str, str]) -> Iterator[tuple[str, Any]]:
    for key, figures in results["totals"].items():
        yield f"Всего: {labels.get(key, key)}, т/год", figures["gross_t"]
    for noun, listed in (("Участок", results["sites"]), ("Источник", results["sources"])):
        for result in listed:
            place = f"{noun} {site_code(site_key(result))}"
            yield from (
                (f"{place}: {label}", value) for label, value in labelled_figures(result, labels).items()
            )
