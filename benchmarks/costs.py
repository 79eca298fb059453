"""The time and the memory of a whole process."""

import json
import re
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from benchmarks.plan import GROUPS_PER_SITE
from benchmarks.sandbox.installation import Installation
from benchmarks.sandbox.processes import Process
from inventory.operations.subprocesses import PYTHON
from methods.samples import sample_inventory

_METER = Path(__file__).with_name("meter.py")


@dataclass(frozen=True)
class Cost:
    """The CPU time is that of the process with its children; the memory is the peak of the largest of them."""

    seconds: float
    cpu_seconds: float
    megabytes: float
    code: int
    errors: str


def cost_of(box: Installation, command: Sequence[str | Path], *, cores: int = 2, code: int = 0) -> Cost:
    metered = [*PYTHON, _METER, str(cores), *command]
    cost = Cost(**json.loads(subprocess.check_output(metered, env=box.environment, cwd=box.folder)))
    if cost.code != code:
        raise RuntimeError(f"{command} ended with {cost.code}:\n{cost.errors}")
    return cost


def peak_megabytes(process: Process) -> float:
    """Of a web process, with the children that it keeps for heavy requests."""
    ids = (process.child.pid, *children_of(process, "sharing.children"))
    statuses = "".join(Path(f"/proc/{pid}/status").read_text() for pid in ids)
    return sum(map(int, re.findall(r"VmHWM:\s*(\d+) kB", statuses))) / 1024


def children_of(process: Process, in_command: str) -> list[int]:
    found = []
    for folder in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):  # it has just ended
            is_child = f"\nPPid:\t{process.child.pid}\n" in (folder / "status").read_text(errors="replace")
            if is_child and in_command.encode() in (folder / "cmdline").read_bytes():
                found.append(int(folder.name))
    return found


def sample_file(box: Installation, sites: int, groups_per_site: int = GROUPS_PER_SITE) -> str:
    path = box.folder / f"{sites}-sites.json"
    file = sample_inventory(sites, groups_per_site)
    path.write_text(json.dumps(file, ensure_ascii=False, separators=(",", ":")), encoding="utf-8")
    return str(path)
