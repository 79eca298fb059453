"""What to ask about a list: each question once, with its likeliest answers, the weightiest first."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from methods.core.declarations import declared_fields
from methods.core.findings import Finding, errors_in
from methods.core.reference import Reference
from methods.core.tables import join_key
from methods.fleet.answers import CLASS_ONLY, DESIGN, SKIP, gap_key
from methods.fleet.classes import size_class, usual_sizes
from methods.fleet.gaps import Option
from methods.fleet.reading.drafts import Doubt
from methods.fleet.reading.vehicles import Vehicle
from methods.fleet.recognition.peers import peers
from methods.fleet.unit import KINDS, SIZE_FIELDS, FleetUnit
from methods.schemes.depots import vehicles
from methods.schemes.depots.machines import CHASSIS

# `open`: the row has no class yet. `gap`: the method has none for it. `doubt`: the class may be wrong.
LEVELS = ("open", "gap", "doubt")
_SIZE_OPTIONS = 3
_CHOICES: dict[str, Mapping[Any, str]] = {
    "kind": KINDS,
    "made": {"cis": "СНГ", "abroad": "за рубежом"},
    "chassis": CHASSIS,
    "euro": {0: "Евро-0", 2: "Евро-2 или выше"},
    "engine": {name: vehicles.ENGINES[name] for name in ("injection", "carburettor")},
    "fuel": {"diesel": "дизель", "petrol": "бензин", "lpg": "пропан", "cng": "метан"},
}
_NO_VEHICLE = Option("Не машина", {SKIP: True})


class Question(NamedTuple):
    """An answer goes under `key`; with no key it concerns the rows alone, and is a fix of each."""

    level: str
    key: str | None
    field: str
    text: str
    options: Sequence[Option] = ()
    is_first_taken: bool = False


def questions(rows: Mapping[int, Vehicle], reference: Reference) -> list[dict[str, Any]]:
    found: dict[tuple[Any, ...], dict[str, Any]] = {}
    for number, vehicle in rows.items():
        for question in _questions(vehicle, reference):
            same = (question.level, question.key or number, question.field, question.text)
            if same not in found:
                options = [option._asdict() for option in question.options]
                start = {"options": options, "name": vehicle.name, "rows": [], "count": 0, "weight": 0}
                found[same] = question._asdict() | start
            found[same]["rows"].append(number)
            found[same]["count"] += vehicle.unit["count"]
            found[same]["weight"] += vehicle.unit["count"] * _weight(vehicle, reference)
    return sorted(found.values(), key=lambda each: (LEVELS.index(each["level"]), -each["weight"]))


def _questions(vehicle: Vehicle, reference: Reference) -> Iterator[Question]:
    if faults := errors_in(vehicle.findings):
        yield _open(vehicle, min(faults, key=lambda fault: fault.code != "retired"), reference)
        return
    if gap := vehicle.gap:
        name = next(iter(gap.options[0].fields))
        yield Question("gap", gap_key(vehicle.subject, gap), name, gap.question, gap.options)
    if vehicle.identity.may_be_no_vehicle and not vehicle.is_confirmed:
        text = "Похоже и на машину, и на прицеп или оборудование"
        yield Question("doubt", vehicle.key, SKIP, text, [Option("Машина", {SKIP: False}), _NO_VEHICLE], True)
    for name, doubt in vehicle.draft.doubts.items():
        options = _options(name, doubt, vehicle, reference)
        yield Question("doubt", vehicle.key, name, f"{_title(name)}: {doubt.why}", options, True)


def _open(vehicle: Vehicle, fault: Finding, reference: Reference) -> Question:
    """One fault at a time: a kind decides which size is wanted."""
    name = str(fault.path[0])
    if fault.code == "retired":
        return Question(
            "open", None, SKIP, fault.message[0].upper() + fault.message[1:], _if_retired(vehicle)
        )
    # A stated value that does not fit another is mended in its own row.
    key = vehicle.key if name in DESIGN and name not in vehicle.draft.fields and vehicle.name else None
    text = f"{fault.place}: {fault.message}"
    if key is None:
        return Question("open", None, name, text)
    options = _options(name, vehicle.draft.doubts.get(name, Doubt("", [])), vehicle, reference)
    if fault.code == "missing":
        text = f"{fault.place}: в списке нет, а модель незнакома" if not vehicle.identity.model else text
        is_unknown = name == "kind" or vehicle.identity.may_be_no_vehicle
        options += [_NO_VEHICLE] if is_unknown else []
    elif name == "fuel" and "какой газ" in fault.message:
        options = [option for option in options if option.fields["fuel"] in ("lpg", "cng")]
    return Question("open", key, name, text, options)


def _if_retired(vehicle: Vehicle) -> list[Option]:
    count, gone = vehicle.unit["count"], vehicle.retirement.gone if vehicle.retirement else None
    if count == 1:
        return [
            Option("Не учитывать", {SKIP: True}),
            Option("Учитывать: работала в этом году", {SKIP: False}),
        ]
    options = [
        Option(f"Не учитывать все {count}", {SKIP: True}),
        Option(f"Учитывать все {count}", {SKIP: False}),
    ]
    if gone and gone < count:
        options.insert(0, Option(f"Учитывать {count - gone} из {count}", {"count": count - gone}))
    return options


def _title(name: str) -> str:
    return declared_fields(FleetUnit)[name].about.title


def _options(name: str, doubt: Doubt, vehicle: Vehicle, reference: Reference) -> list[Option]:
    kind = vehicle.draft.fields.get("kind")
    if kind and name == SIZE_FIELDS[kind]:
        if name in vehicle.draft.fields:
            return list(_sizes(kind, doubt.values, reference, is_open=False).values())
        options = _sizes(kind, doubt.values, reference, is_open=True)
        if doubt.values and (make := vehicle.identity.make) and peers(make, kind, vehicle.identity.tag):
            number, likeliest = next(iter(options.items()))
            options[number] = likeliest._replace(title=f"{likeliest.title}: чаще всего у {make.name}")
        return [options[number] for number in sorted(options)]
    titles = _CHOICES.get(name, {})
    values = doubt.values if len(doubt.values) > 1 else dict.fromkeys([*doubt.values, *titles])
    choices = declared_fields(FleetUnit)[name].about.choices
    every = choices if isinstance(choices, Mapping) else {}
    return [Option(str(titles.get(value) or every.get(value, value)), {name: value}) for value in values]


def _sizes(kind: str, likely: Sequence[float], reference: Reference, *, is_open: bool) -> dict[int, Option]:
    """A size in each likely class, then in their neighbours, or in every class if the question is open."""
    sizes: dict[int, float] = {}
    for size in likely:
        sizes.setdefault(size_class(kind, size, reference)[0], size)
    usual, first = usual_sizes(kind, reference), next(iter(sizes), 0)
    for number in sorted(usual, key=lambda number: (abs(number - first), -number)):
        if is_open or (len(sizes) < _SIZE_OPTIONS and abs(number - first) == 1):
            sizes.setdefault(number, usual[number])
    titles = reference.cached(vehicles.size_titles, "truck" if kind == "forklift" else kind)
    return {
        number: Option(titles[number], {SIZE_FIELDS[kind]: size, CLASS_ONLY: True})
        for number, size in sizes.items()
    }


def _weight(vehicle: Vehicle, reference: Reference) -> float:
    """Grams a minute at idle, of all pollutants: the one figure that vehicles and machines both have."""
    fields = vehicle.draft.fields
    kind = fields.get("kind") or "truck"
    likely = vehicle.draft.doubts.get(SIZE_FIELDS[kind], Doubt("", [])).values
    size = fields.get(SIZE_FIELDS[kind]) or next(iter(likely), None)
    number = size_class(kind, size, reference)[0] if size else 3
    if kind == "machine":
        return reference.cached(_idling, "machine_factors", str(number))
    if fields.get("engine") == "electric":
        return 0
    found = vehicle.found.vehicle
    own = vehicles.Vehicle.model_validate(found).vehicle_class.row(reference) if found else ""
    like = join_key("truck" if kind == "forklift" else kind, "foreign", number, "diesel")
    return reference.cached(_idling, "vehicle_factors", own) or reference.cached(
        _idling, "vehicle_factors", like
    )


def _idling(reference: Reference, table: str, row: str) -> float:
    found = reference.edition.rows(table).get(join_key(row, "idle"))
    return sum(cell.value for cell in found.cells.values()) if found else 0
