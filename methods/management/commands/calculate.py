import gc
from typing import Any

from methods.core.inventory import calculate
from methods.core.tables import Edition
from methods.jsonfile import load_json
from methods.management.files import FileCommand


class Command(FileCommand):
    help = "Print the results of an inventory file as JSON."

    def run(self, content: bytes, edition: Edition, options: dict[str, Any]) -> None:
        gc.freeze()
        gc.set_threshold(100_000)  # a large file is millions of objects that all live to the end
        self.print_json(calculate(load_json(content), edition))
