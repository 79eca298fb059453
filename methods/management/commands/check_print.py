from typing import Any

from methods.core.tables import Edition
from methods.management.files import FileCommand
from methods.texts import check_print, read_text


class Command(FileCommand):
    help = "Compare the tables with a copy of a method's text, and print the result as JSON."

    def run(self, content: bytes, edition: Edition, options: dict[str, Any]) -> None:
        self.print_json(check_print(read_text(content), edition).summary())
