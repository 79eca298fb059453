"""A document on stdin, its lines or a refusal as JSON on stdout. A crash means a damaged file."""

import json
import sys
from importlib import import_module

from .lines import Lines, RefusalError

_READERS = {
    "docx": ("word", "read"),
    "pdf": ("pdf", "read"),
    "html": ("web", "read"),
    "mht": ("web", "read_archive"),
    "rtf": ("rtf", "read"),
}


def main(kind: str) -> None:
    module, function = _READERS[kind]
    lines = Lines()
    try:
        getattr(import_module(f".{module}", __package__), function)(sys.stdin.buffer.read(), lines)
        answer = json.dumps({"lines": lines.found, "warnings": lines.warnings}, ensure_ascii=False).encode()
    except RefusalError as refusal:
        answer = json.dumps({"refused": str(refusal)}).encode()
    except MemoryError:
        answer = b'{"refused": "too_large"}'
    sys.stdout.buffer.write(answer)
