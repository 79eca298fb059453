from typing import Annotated

from methods.core.fields import About, Option
from methods.core.reference import Reference
from reports.kinds import KINDS
from reports.options import ExportOptions


def kind_options(reference: Reference) -> dict[str, Option]:
    return {key: Option(kind.title) for key, kind in KINDS.items()}


class ExportRequest(ExportOptions):
    kind: Annotated[str, About("Документ", choices=kind_options)]
