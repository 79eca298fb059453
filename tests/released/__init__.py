"""What each release stored and offered, in a folder named after it. docs/releases.md describes the files."""

import gzip
import json
from pathlib import Path

RELEASED = Path(__file__).parent
RELEASES = sorted(folder.name for folder in RELEASED.glob("[0-9]*"))


def released_bytes(release, name):
    path = RELEASED / release / name
    return path.read_bytes() if path.exists() else gzip.decompress(Path(f"{path}.gz").read_bytes())


def released(release, name):
    return json.loads(released_bytes(release, f"{name}.json"))
