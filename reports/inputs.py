from typing import Annotated

from methods.core.fields import About, Model, Option
from methods.core.inventory_file import Year
from methods.core.reference import Reference
from reports.documents.options import ExportOptions
from reports.kinds import KINDS


def kind_options(reference: Reference) -> dict[str, Option]:
    return {key: Option(kind.title) for key, kind in KINDS.items()}


def form_formats(reference: Reference) -> dict[str, Option]:
    return {key: Option(kind.extension.upper()) for key, kind in KINDS.items() if key.startswith("2tp-")}


class ExportRequest(ExportOptions):
    kind: Annotated[str, About("Документ", choices=kind_options)]


class ArchiveRequest(Model):
    year: Annotated[Year, About("Отчётный год")]
    kind: Annotated[str, About("Формат", choices=form_formats)] = "2tp-pdf"


class StandingEdit(Model):
    version: Annotated[int, About("Версия участка, которую вы изменяете")]
    stationary: Annotated[bool, About("Стационарный источник", hint="Иначе передвижной")]
