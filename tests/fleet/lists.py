from methods.fleet.preview import preview
from methods.sheets import read_pasted, read_sheets
from tests.fleet.files import CASES, REFERENCE

FAULTS = CASES.parent / "fleet-faults"


def previewed(*lines, **options):
    return preview([read_pasted("\n".join(lines))], REFERENCE, **options)


def previewed_file(content, **options):
    return preview(read_sheets(content), REFERENCE, **options)


def short_class(row):
    """«truck foreign 4 diesel» or «wheeled 3»."""
    if machine := (row["class"] or {}).get("machine"):
        return f"{machine['chassis']} {machine['power_class']}"
    vehicle = (row["class"] or {}).get("vehicle")
    fields = ("category", "origin", "size_class", "fuel")
    return vehicle and " ".join(str(vehicle.get(name, "electric")) for name in fields)


def asked(result, level):
    return [question for question in result["questions"] if question["level"] == level]
