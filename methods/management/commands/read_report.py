from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from methods.core.findings import InputError
from methods.management.files import print_json, read_file
from methods.texts.emissions import read_report

# What a folder is searched for. An old .doc is among them, so that its refusal is seen.
SUFFIXES = (".docx", ".doc", ".pdf", ".rtf", ".html", ".htm", ".mht", ".mhtml", ".txt")


class Command(BaseCommand):
    help = "Print the results by source and substance of another program's report, or of a folder of them, as JSON."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "file", type=Path, help="a report, or a folder that is searched with its subfolders"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        path: Path = options["file"]
        if path.is_dir():
            print_json(self, _of_folder(path))
            return
        try:
            print_json(self, read_report(read_file(path)).as_data())
        except InputError as fault:
            raise CommandError(f"{path}\n{fault}") from None


def _of_folder(folder: Path) -> dict[str, Any]:
    """A file that is refused does not stop the others."""
    sources, warnings = [], []
    for path in sorted(folder.rglob("*")):
        if path.is_file() and path.suffix.lower() in SUFFIXES and not path.name.startswith(("~$", ".")):
            name = path.relative_to(folder).as_posix()
            try:
                found = read_report(read_file(path)).as_data()
            except InputError as fault:
                found = {"sources": [], "warnings": [str(fault)]}
            sources += [source | {"file": name} for source in found["sources"]]
            warnings += [f"{name}: {warning}" for warning in found.get("warnings", ())]
    if not sources:
        raise CommandError(
            "\n".join([f"В папке {folder} нет отчётов с результатами по источникам", *warnings])
        )
    return {"sources": sources} | ({"warnings": warnings} if warnings else {})
