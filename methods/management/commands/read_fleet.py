from typing import Any

from methods.core.reference import Reference
from methods.core.tables import Edition
from methods.fleet.reader import read_fleet
from methods.management.files import FileCommand


class Command(FileCommand):
    help = "Print the groups of a fleet spreadsheet as JSON."

    def run(self, content: bytes, edition: Edition, options: dict[str, Any]) -> None:
        self.print_json(read_fleet(content, Reference(edition)))
