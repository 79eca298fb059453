"""Runs a parser of users' files in a child process, with a ceiling on memory and time.

A file of a few kilobytes can ask for any amount of either. The child imports only its own folder, `child`.
"""

import contextlib
import json
import re
import subprocess
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

_MAX_MEMORY_BYTES = 2**30
_OUT_OF_MEMORY = rb"(?i)MemoryError|bad_alloc|allocation|out of memory"


def ask_child(
    folder: Path,
    arguments: list[Any],
    content: bytes,
    seconds: float,
    object_hook: Callable[..., Any] | None = None,
) -> Any:
    """The JSON that `child.main.main(*arguments)` prints for `content` on its stdin.

    If it does not end well, `{"refused": reason}`, where the reason is slow, too_large or damaged.
    """
    command = [sys.executable, "-P", __file__, str(folder), json.dumps(arguments)]
    try:
        child = subprocess.run(command, input=content, capture_output=True, timeout=seconds, check=False)
    except subprocess.TimeoutExpired:
        return {"refused": "slow"}
    if child.returncode:
        return {"refused": "too_large" if re.search(_OUT_OF_MEMORY, child.stderr) else "damaged"}
    return json.loads(child.stdout, object_hook=object_hook)


def _limit_memory() -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError):  # a lower ceiling is already in force
            resource.setrlimit(resource.RLIMIT_AS, (_MAX_MEMORY_BYTES, _MAX_MEMORY_BYTES))


if __name__ == "__main__":
    _limit_memory()
    sys.path.append(sys.argv[1])
    import_module("child.main").main(*json.loads(sys.argv[2]))
