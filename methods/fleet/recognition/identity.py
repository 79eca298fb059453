"""Weighs a row's name, type and section against each other: what kind of thing it is, and which model."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from methods.fleet.recognition import non_vehicles
from methods.fleet.recognition.indexes import Reading, read_index
from methods.fleet.recognition.makes import Make, mentions
from methods.fleet.recognition.matcher import Match, Matcher, split_make
from methods.fleet.recognition.models import CatalogueModel
from methods.fleet.recognition.peers import peers
from methods.fleet.recognition.series import forklift_by_name
from methods.fleet.recognition.statements import Statements, statements_in
from methods.fleet.recognition.types import (
    CREW_BUS,
    TYPES,
    Type,
    chassis_in,
    licence_kind,
    type_of,
    without_type_words,
)
from methods.fleet.spelling import name_key, name_parts

# A "bus" on a heavier truck's chassis is a crew bus; on a lighter one it is a minibus.
_LIGHT_TRUCK_T = 3
_CREW_BUS_MAKES = ("КамАЗ", "Урал", "КрАЗ")
_LONGEST_SUBJECT = 200


@dataclass(frozen=True)
class Wording:
    """What a row says in words. `sized` has the kinds whose size it gives, `kind` the user's own answer."""

    name: str
    types: tuple[str, ...] = ()
    section: str = ""
    sized: frozenset[str] = frozenset()
    has_engine: bool = False
    kind: str | None = None


@dataclass(frozen=True)
class Identity:
    """`models` are the catalogue's rows of one name, the best fit first. They may be of another kind."""

    said: Statements
    type: Type | None
    chassis: str | None
    make: Make | None
    models: Sequence[CatalogueModel]
    is_exact: bool
    index: Reading | None
    kind: str | None = None
    is_kind_stated: bool = False
    other_kinds: Sequence[str] = ()
    left_out: str | None = None
    may_be_no_vehicle: bool = False

    @property
    def model(self) -> CatalogueModel | None:
        return self.models[0] if self.models and self.models[0].kind == self.kind else None

    @property
    def tag(self) -> str | None:
        """A truck's body, or a machine's type."""
        return self.type.tag if self.type and self.type.kind == self.kind else None

    @property
    def own_parts(self) -> list[str]:
        """The name without makes, type words and amounts."""
        parts = name_parts(without_type_words(self.said.rest))
        taken = {at for mention in mentions(parts) for at in range(mention.start, mention.end)}
        return [part for at, part in enumerate(parts) if at not in taken]

    @property
    def subject(self) -> str:
        """The same for the rows that one answer is good for, however they are spelt."""
        model, amounts = self.model, self.said.amounts
        if model and not (model.varies and "size" in model.varies):
            amounts = {}
        name = model.name if model else f"{self.make.name if self.make else ''} {name_key(self.own_parts)}"
        tag = self.tag if len(self.models) != 1 or not model else None
        sizes = [f"{amounts[what]:g}" for what in ("seats", "wheels", "tonnes") if what in amounts]
        return " ".join(filter(None, [self.kind, tag, *name.split(), *sizes]))[:_LONGEST_SUBJECT]


def identify(wording: Wording, matcher: Matcher) -> Identity:
    said = statements_in(wording.name)
    typed, named = _most_telling([type_of(text) for text in wording.types]), type_of(wording.name)
    stated = _most_telling([named, typed] if named and named.is_specific else [typed, named])
    match = _fitting(matcher.matches(said.rest), wording.kind or (stated and stated.kind))
    models = _by_fit(match.models, stated, wording.kind, said) if match else []
    make = _make(said.rest, models, stated)
    index = read_index(said.rest, make)
    if index and match and not match.is_exact and not re.search(r"\d{3}", models[0].name):
        models = []
    chassis = chassis_in(" ".join([*wording.types, re.split(r"\bс ", wording.name)[0]]))
    found = Identity(said, stated, chassis, make, models, bool(match and match.is_exact), index)
    found = _with_kind(found, wording, typed)
    above = type_of(wording.section)
    if above and above.kind == found.kind and not found.tag and not found.model:
        found = replace(found, type=above, chassis=chassis or chassis_in(wording.section))
    return _with_verdict(found, wording, named)


def _most_telling(types: Sequence[Type | None]) -> Type | None:
    """The first, unless a later one is more exact: «грузовой», then «самосвал»."""
    found = [each for each in types if each]
    if specific := [each for each in found if each.is_specific]:
        return min((each for each in specific if each.kind == specific[0].kind), key=TYPES.index)
    if len({each.kind for each in found}) == 1:
        return found[-1]
    return next(iter(found), None)


def _fitting(matches: list[Match], kind: str | None) -> Match | None:
    fitting = (match for match in matches if any(model.kind == kind for model in match.models))
    return next(fitting, None) or next(iter(matches), None)


def _by_fit(
    models: Sequence[CatalogueModel], stated: Type | None, kind: str | None, said: Statements
) -> list[CatalogueModel]:
    kind = kind or (stated.kind if stated else "bus" if "seats" in said.amounts else None)
    tag = stated.tag if stated else None
    return sorted(models, key=lambda m: (m.kind != kind, bool(tag) and m.body != tag, bool(tag and m.body)))


def _make(text: str, models: Sequence[CatalogueModel], stated: Type | None) -> Make | None:
    """Of a body's builder and a chassis's, the one with more models in the catalogue."""
    if models and (make := split_make(models[0].name)[0]):
        return make
    makes = [mention.make for mention in mentions(name_parts(text))]
    return max(
        makes, key=lambda each: len(peers(each, stated.kind if stated else each.kinds[0])), default=None
    )


def _with_kind(found: Identity, wording: Wording, typed: Type | None) -> Identity:
    if wording.kind:
        return replace(found, kind=wording.kind, is_kind_stated=True)
    if found.type is None:
        return _kind_without_words(found, wording)
    is_typed = typed is not None and typed.kind == found.type.kind
    is_borne_out = is_typed and found.type.kind in wording.sized and found.type.kind != "machine"
    kind = found.type.kind if is_borne_out and found.type.tag != "crew" else _settled(found.type, found)
    is_doubtful = kind != found.type.kind and not found.models
    return replace(
        found,
        type=CREW_BUS if (found.type.kind, kind) == ("bus", "truck") else found.type,
        kind=kind,
        is_kind_stated=is_typed and kind == found.type.kind,
        other_kinds=[found.type.kind] if is_doubtful else [],
    )


def _settled(stated: Type, found: Identity) -> str:
    """Where the type word and the model disagree. The method classes a special body by its chassis."""
    model, make = next(iter(found.models), None), found.make
    listed = model.kind if model else None
    if model is None or listed is None:
        return _settled_by_make(stated, make, found) if make else stated.kind
    if listed == stated.kind:
        return listed
    if stated.kind == "bus" and listed == "truck":
        return "truck" if (model.payload_t or 0) > _LIGHT_TRUCK_T else "bus"
    if stated.kind == "truck" and listed in ("car", "bus"):
        return listed if stated.tag in ("special", "crew") else "truck"
    if stated.tag == "dump" or (stated.kind, listed) == ("bus", "car"):
        return stated.kind
    if stated.kind == "machine" and stated.tag not in (None, "other", "loader"):
        return "truck" if listed == "truck" and make and "machine" not in make.kinds else "machine"
    return listed


def _settled_by_make(stated: Type, make: Make, found: Identity) -> str:
    if stated.tag == "loader" and (make.kinds[0] == "forklift" or forklift_by_name(found.said.rest)):
        return "forklift" if "forklift" in make.kinds else "machine"
    if stated.kind == "bus" and make.name in _CREW_BUS_MAKES:
        return "truck"
    if stated.kind not in make.kinds and stated.tag != "dump":
        is_swapped = {stated.kind, make.kinds[0]} == {"truck", "machine"}
        if is_swapped or (stated.tag in ("crew", "special") and make.kinds[0] in ("bus", "car")):
            return make.kinds[0]
    return stated.kind


def _kind_without_words(found: Identity, wording: Wording) -> Identity:
    above = type_of(wording.section)
    section = above.kind if above else None
    licence = next(filter(None, map(licence_kind, wording.types)), None)
    seated = "bus" if found.said.amounts.get("seats", 0) > 9 else None
    listed = list(dict.fromkeys(str(model.kind) for model in found.models))
    for hint in (licence, section, seated):
        is_sized = hint in wording.sized and hint != "machine" and not {"machine", "forklift"} & set(listed)
        if hint in listed or is_sized:
            models = sorted(found.models, key=lambda model: model.kind != hint)
            return replace(found, kind=hint, models=models, is_kind_stated=hint == licence)
    if seated and listed == ["truck"] and (found.models[0].payload_t or 0) <= _LIGHT_TRUCK_T:
        return replace(found, kind=seated)
    if listed:
        return replace(found, kind=listed[0], other_kinds=listed[1:])
    indexed = found.index.kind if found.index and found.index.kind != "trailer" else None
    built = [kind for kind in found.make.kinds if kind != "trailer"] if found.make else []
    lifting = "forklift" if "forklift" in built and forklift_by_name(found.said.rest) else None
    if built[:1] == ["machine"] and not indexed:
        licence = None  # a tractor driver's licence has the same letters
    if kind := indexed or lifting or licence or section or seated:
        return replace(found, kind=kind, is_kind_stated=kind == licence)
    return replace(found, kind=built[0], other_kinds=built[1:3]) if built else found


def _with_verdict(found: Identity, wording: Wording, named: Type | None) -> Identity:
    """Sets aside what is no vehicle. A doubtful row is a vehicle, so that it is never dropped."""
    by_name = non_vehicles.non_vehicle_in(wording.name)
    by_type = next(filter(None, map(non_vehicles.non_vehicle_in, wording.types)), None)
    is_listed = bool(found.models) and found.is_exact
    if by_name and _describes_a_vehicle(by_name, wording.name, found):
        return replace(found, may_be_no_vehicle=by_name == "trailer")
    if by_name:
        return replace(found, left_out=by_type if by_type == "equipment" else by_name)
    if by_type and by_type != "trailer" and (is_listed or named):
        return replace(found, may_be_no_vehicle=not named)
    if by_type:
        return replace(found, left_out=by_type)
    if non_vehicles.may_be_fitted(wording.name) and not found.type:
        return replace(found, may_be_no_vehicle=True)
    is_indexed = found.index is not None and found.index.kind == "trailer"
    is_towed = not found.models and (is_indexed or bool(found.make and found.make.kinds[0] == "trailer"))
    is_driven = found.type is not None and (found.type.kind != "truck" or found.type.tag == "tractor")
    if is_towed and (wording.has_engine or is_driven or (found.index and not is_indexed)):
        return replace(found, may_be_no_vehicle=not found.index or is_indexed)
    if is_towed:
        return replace(found, left_out="trailer")
    is_unknown = not (found.models or is_driven or wording.has_engine)
    above = non_vehicles.non_vehicle_in(wording.section)
    return replace(found, left_out=above) if is_unknown and (above == "trailer" or not found.type) else found


def _describes_a_vehicle(what: str, name: str, found: Identity) -> bool:
    """«ГАЗ-3302, кузов 4 м», «компрессор на шасси Урал-4320»."""
    if non_vehicles.names_a_host(name.lower()):
        return False
    if not non_vehicles.is_named_first(name):
        return what == "attachment" or (bool(found.models) and found.is_exact)
    is_carried = re.search(r"\bна (базе|шасси)\b", name.lower()) and found.make and found.kind
    is_on_a_truck = found.model and found.kind == "truck" and re.search(r"\d{4}", found.model.name)
    return what != "trailer" and bool(is_carried or (what == "equipment" and is_on_a_truck))
