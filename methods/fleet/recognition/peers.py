"""What a vehicle's make and type suggest where its model is unknown: the catalogue's models like it."""

from collections.abc import Sequence
from functools import cache

from methods.fleet.recognition.estimates import Estimate
from methods.fleet.recognition.makes import Make
from methods.fleet.recognition.matcher import split_make
from methods.fleet.recognition.models import CatalogueModel, builtin_models

# The most seats, and the lengths of such buses. Above 57, the number counts standing passengers too.
_SEATS = (
    (9, (5,)),
    (15, (5.6, 5.3, 6.2)),
    (22, (7,)),
    (26, (7, 8)),
    (30, (8, 7.4)),
    (39, (9, 7.4)),
    (44, (11.5, 9, 7.4)),
    (57, (12,)),
    (80, (9, 11.5)),
    (125, (12,)),
)
_ARTICULATED = (18,)
_NEAR_M = 1.2


@cache
def peers(make: Make | None, kind: str, tag: str | None = None) -> tuple[CatalogueModel, ...]:
    """Of the make, or of any; with that body or type of machine, if there are such."""
    models = [m for m in builtin_models() if m.kind == kind and m.engine != "electric"]
    if make:
        makes = [(split_make(model.name)[0], model) for model in models]
        own = [model for other, model in makes if other == make]
        family = [model for other, model in makes if other and other.family == make.family]
        models = family if make.name == make.family or not own else own
    if kind == "machine":
        return tuple(m for m in models if tag in (None, m.road_machine))
    alike = [m for m in models if tag and m.body == tag]
    return tuple(alike if tag in ("tractor", "dump", "crew") and alike else models)


def length_by_seats(seats: float, models: Sequence[CatalogueModel]) -> Estimate:
    """The nearest of the lengths that the make builds; it is not firm if that is far from the usual one."""
    usual = next((usual for most, usual in _SEATS if seats <= most), _ARTICULATED)
    built = [model.length_m for model in models if model.length_m] if len(models) > 1 else []
    lengths = [min(built, key=lambda each: abs(each - length), default=length) for length in usual]
    is_near = any(abs(length - each) <= _NEAR_M for length, each in zip(lengths, usual, strict=True))
    return Estimate(lengths, f"по числу мест ({seats:g})", is_near)


def payload_by_layout(body: str | None, amounts: dict[str, float], made: str | None) -> Estimate | None:
    """A crane's lifting capacity tells its chassis, and so do a body's volume and the wheels."""
    wheels, volume = amounts.get("wheels", 0), amounts.get("cubic_m", 0)
    if wheels >= 8:
        return Estimate([28], "по числу осей")
    if body == "crane" and (lifts := amounts.get("tonnes")):
        sizes = (4, 6) if lifts <= 10 else (8.5, 6) if lifts <= 16 else (13, 17) if lifts <= 32 else (24,)
        return Estimate(sizes, f"{lifts:g} т поднимает кран; взято обычное для него шасси")
    if body == "dump" and volume:
        return Estimate([round(volume * density, 1) for density in (1.4, 1.2, 1.7)], "по объёму кузова")
    if wheels == 6:
        return Estimate((13, 20) if made == "cis" else (20, 15), "по числу осей")
    return Estimate([11], "по числу осей") if wheels == 4 and body == "tractor" else None
