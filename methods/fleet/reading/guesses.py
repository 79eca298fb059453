"""Fills what a row leaves out from its name, the catalogue and rules, and records what is doubtful."""

import re
from collections import Counter
from collections.abc import Sequence
from statistics import median_low
from typing import Any

from methods.core.declarations import declared_fields
from methods.core.reference import Reference
from methods.fleet.classes import size_class
from methods.fleet.reading.drafts import Doubt, Draft
from methods.fleet.recognition import series
from methods.fleet.recognition.estimates import Estimate
from methods.fleet.recognition.identity import Identity
from methods.fleet.recognition.indexes import euro_by_suffix, payload_by_gross_mass
from methods.fleet.recognition.models import CatalogueModel
from methods.fleet.recognition.peers import peers
from methods.fleet.recognition.sizes import (
    estimate_size,
    kin_of,
    lifts_loads,
    machine_type,
    stated_size,
    typical_size,
)
from methods.fleet.recognition.types import without_type_words
from methods.fleet.unit import SIZE_FIELDS, FleetUnit

# A carburettor meets no class above Euro-2, and Russia has required Euro-3 of new vehicles since 2008.
INJECTION_SINCE_EURO, INJECTION_SINCE_YEAR = 3, 2008
# The share of like models that must agree for a guess, and for a guess that needs no checking.
LIKELY, SURE = 0.6, 0.9

_MACHINE_ONLY = {"chassis", "road_machine"}
_VEHICLE_ONLY = {"euro", "engine", "fuel", "ikarus_d2156"}
_USUALLY_TRACKED = ("excavator", "bulldozer", "asphalt_paver")
_BASKET_T = 1


def read_name(draft: Draft, found: Identity) -> None:
    """Adds what the name and the passport's masses state. A column outranks them."""
    said = dict(found.said.fields)
    if "fuel" in draft.fields or "engine" in draft.fields:
        said = {name: value for name, value in said.items() if name != "engine"}
    draft.state(said)
    draft.amounts = found.said.amounts | draft.amounts
    if found.kind is None:
        return
    if found.kind == "machine" and "payload_t" in draft.fields:
        draft.amounts["tonnes"] = draft.fields["payload_t"]
    is_basket = found.tag == "special" and draft.fields.get("payload_t", _BASKET_T) < _BASKET_T
    if lifts_loads(found) or is_basket:
        if "payload_t" in draft.fields:
            draft.amounts["tonnes"] = draft.fields["payload_t"]
            draft.notes.append("Грузоподъёмность из списка относится к стреле: класс взят по шасси")
        draft.forget({"payload_t"})
    gross, kerb = (draft.amounts.get(name, 0) for name in ("gross_mass", "kerb_mass"))
    # A special body's weight is in the kerb mass, so the difference is not what its chassis carries.
    is_plain = found.kind == "truck" and found.tag not in ("special", "crew") and not lifts_loads(found)
    if is_plain and gross > kerb > 0 and draft.lacks("payload_t"):
        draft.state({"payload_t": round(gross - kerb, 3)})
        draft.notes.append("Грузоподъёмность — разность двух масс из списка")
    draft.state({SIZE_FIELDS[found.kind]: stated_size(found)})


def complete(draft: Draft, found: Identity, reference: Reference) -> None:
    """Guesses the rest, and drops what does not apply to the kind."""
    if found.is_kind_stated:
        draft.state({"kind": found.kind})
    doubt = Doubt("так называют машины разных видов", [found.kind, *found.other_kinds])
    draft.guess("kind", found.kind, doubt if found.other_kinds else None)
    kind = draft.fields.get("kind")
    if kind is None:
        return
    _guess_made(draft, found)
    draft.forget(set(SIZE_FIELDS.values()) - {SIZE_FIELDS[kind]})
    _guess_size(draft, found, kind, reference)
    if kind == "machine":
        _guess_machine(draft, found)
        draft.forget(_VEHICLE_ONLY)
    else:
        _guess_euro(draft, found)
        _guess_drive(draft, found, reference)
        _doubt_euro(draft, found)
        draft.forget(_MACHINE_ONLY)


def _guess_made(draft: Draft, found: Identity) -> None:
    known = (found.models[0].made if found.models else None) or (found.make.made if found.make else None)
    known = known or (found.index.made if found.index else None)
    if draft.fields.get("made") == "cis" and known in ("abroad", "assembled"):
        draft.forget({"made"})
        draft.guess("made", "assembled")
    draft.guess("made", known)
    name = draft.fields.get("name", "")
    if re.search(r"\b[а-я]{2,4}[ -]?\d", without_type_words(found.said.rest)):
        draft.guess("made", "cis")
    elif re.search("[A-Za-z]{3}", name) or "seats" in draft.amounts:
        doubt = Doubt("марка незнакома", ["abroad", "cis"])
        draft.guess("made", "abroad", doubt if found.kind != "machine" else None)
    elif re.search(r"\b[1-7]\d{3,5}\b", name):
        draft.guess("made", "cis", Doubt("марка незнакома", ["cis", "abroad"]))


def _guess_size(draft: Draft, found: Identity, kind: str, reference: Reference) -> None:
    name = SIZE_FIELDS[kind]
    if not draft.lacks(name) or (kind != "machine" and is_electric(draft, found) and not found.model):
        return
    estimate = estimate_size(found, draft.amounts, draft.fields.get("made"))
    gross = draft.amounts.get("gross_mass")
    if kind == "truck" and gross and not (found.model and estimate and estimate.is_firm):
        estimate = payload_by_gross_mass(gross, f"по полной массе {gross:g} т")
    if estimate is None:
        usual, is_likely = _by_peers(found, kind, reference)
        estimate = usual if is_likely else typical_size(found)
        if estimate is None:
            draft.doubts[name] = Doubt("", usual.sizes)
            return
    classes = {size_class(kind, size, reference)[0] for size in estimate.sizes}
    is_sure = estimate.is_firm and len(classes) == 1
    draft.guess(name, estimate.sizes[0], None if is_sure else Doubt(estimate.why, estimate.sizes))
    if is_sure and not found.model:
        draft.notes.append(f"{declared_fields(FleetUnit)[name].about.title} — {estimate.why}")


def _by_peers(found: Identity, kind: str, reference: Reference) -> tuple[Estimate, bool]:
    """The usual size in each class of like models, and whether one class is likely enough to take."""
    of_make = peers(found.make, kind, found.tag) if found.make else ()
    models = of_make or peers(None, kind, found.tag)
    by_class: dict[int, list[float]] = {}
    for size in filter(None, (model.size for model in models)):
        by_class.setdefault(size_class(kind, size, reference)[0], []).append(size)
    ranked = sorted(by_class.values(), key=len, reverse=True)
    share = len(ranked[0]) / len(models) if ranked else 0
    sizes = [median_low(each) for each in ranked[: 1 if share >= SURE else 3]]
    why = f"модель незнакома; так у большинства похожих машин {found.make.name if found.make else ''}"
    return Estimate(sizes, why, found.tag == "dump" and len(models) >= 5), bool(of_make) and share >= LIKELY


def _guess_machine(draft: Draft, found: Identity) -> None:
    kin = None if found.model else kin_of(found)
    like = found.model or (kin.nearest if kin else None)
    if found.is_kind_stated:
        draft.state({"road_machine": found.tag})
    draft.guess("road_machine", found.tag or (like.road_machine if like else machine_type(found)))
    road_machine = draft.fields.get("road_machine")
    if found.chassis:
        draft.state({"chassis": found.chassis}) if found.is_kind_stated else draft.guess(
            "chassis", found.chassis
        )
    if road_machine == "excavator" and series.is_wheeled_by_name(found.said.rest):
        draft.guess("chassis", "wheeled")
    draft.guess("chassis", found.model.chassis if found.model else None)
    draft.guess("chassis", (found.type.chassis if found.type else None) or (like.chassis if like else None))
    usual = ["tracked", "wheeled"] if road_machine in _USUALLY_TRACKED else ["wheeled", "tracked"]
    is_open = road_machine in (None, "other", "excavator", "asphalt_paver")
    draft.guess("chassis", usual[0], Doubt("модель незнакома", usual) if is_open else None)


def is_electric(draft: Draft, found: Identity) -> bool:
    if "fuel" in draft.fields or "engine" in draft.fields:
        return draft.fields.get("engine") == "electric"
    return found.model is not None and found.model.engine == "electric"


def _guess_euro(draft: Draft, found: Identity) -> None:
    model = found.model
    draft.guess("euro", euro_by_suffix(found.said.rest, found.make))
    if model and "year" not in draft.fields:  # a year has its own rule, and says more than the usual class
        draft.guess("euro", model.euro)
    if model and model.ikarus_d2156 and not draft.fields.get("euro"):
        draft.guess("ikarus_d2156", True)


def _doubt_euro(draft: Draft, found: Identity) -> None:
    """The class of a CIS diesel truck or bus chooses between tables that differ up to threefold."""
    fields = draft.fields
    is_cis_diesel = (
        fields.get("made") != "abroad" and fields.get("engine") == "diesel" and found.kind != "car"
    )
    if not is_cis_diesel or not draft.lacks("euro") or not draft.lacks("year"):
        return
    like = [model for model in peers(found.make, str(found.kind)) if model.engine == "diesel" and found.make]
    is_modern = not found.model and like and sum(bool(model.euro) for model in like) >= LIKELY * len(like)
    why = "в списке нет ни года, ни экологического класса"
    if is_modern or fields.get("made") == "assembled":
        draft.guess("euro", 2, Doubt(why, [2, 0]))
    else:
        draft.doubts["euro"] = Doubt(why, [0, 2])


def _guess_drive(draft: Draft, found: Identity, reference: Reference) -> None:
    fields, listed = draft.fields, next(iter(found.models), None)
    if draft.lacks("fuel") and fields.get("engine") != "electric":
        if fields.get("engine") == "diesel":
            fields["fuel"] = "diesel"
        elif "engine" in fields:
            draft.guess("fuel", listed.fuel if listed and listed.fuel not in (None, "diesel") else "petrol")
        else:
            _guess_fuel(draft, found, listed, reference)
    if fields.get("fuel") == "diesel":
        draft.guess("engine", "diesel") if "fuel" in draft.guessed else draft.state({"engine": "diesel"})
    elif "fuel" in fields:
        _guess_spark_engine(draft, listed.engine if listed else None)


def _guess_fuel(draft: Draft, found: Identity, listed: CatalogueModel | None, reference: Reference) -> None:
    lettered = series.forklift_by_name(found.said.rest) if found.kind == "forklift" else None
    if listed is None and lettered:
        for name, value in lettered[1].items():
            draft.guess(name, value)
    elif listed and listed.engine == "electric":
        draft.guess("engine", "electric")
    elif listed:
        fuel = listed.fuel or "diesel"
        doubt = Doubt(f"{listed.name} бывает с разными двигателями", [fuel])
        draft.guess("fuel", fuel, doubt if "fuel" in (listed.varies or "") else None)
    elif like := _same_class(draft, found, reference):
        (usual, votes), *_ = Counter(model.fuel for model in like).most_common()
        doubt = Doubt("в списке нет топлива, а модель незнакома", [usual])
        draft.guess("fuel", usual, doubt if votes < SURE * len(like) else None)


def _same_class(draft: Draft, found: Identity, reference: Reference) -> Sequence[CatalogueModel]:
    """Of the make, else of its part of the world; of any size while the size is unknown."""
    kind = str(found.kind)
    size, is_cis = draft.fields.get(SIZE_FIELDS[kind]), draft.fields.get("made") == "cis"
    wanted = size and size_class(kind, size, reference)[0]
    of_make = peers(found.make, kind) if found.make else ()
    for models in (of_make, [model for model in peers(None, kind) if (model.made == "cis") == is_cis]):
        if like := [m for m in models if not wanted or size_class(kind, m.size or 0, reference)[0] == wanted]:
            return like
    return ()


def _guess_spark_engine(draft: Draft, listed: str | None) -> None:
    fields: dict[str, Any] = draft.fields
    if fields.get("euro", 0) >= INJECTION_SINCE_EURO or fields.get("year", 0) >= INJECTION_SINCE_YEAR:
        draft.guess("engine", "injection")
    elif listed in ("carburettor", "injection"):
        draft.guess("engine", listed)
    elif fields["kind"] != "car" and fields.get("made") in ("cis", "assembled"):
        # The tables have one petrol row for CIS trucks and buses, so the choice changes no figure.
        draft.guess("engine", "carburettor")
    else:
        is_old = fields.get("made") == "cis" and "year" in fields
        usual = ["carburettor", "injection"] if is_old else ["injection", "carburettor"]
        is_open = fields.get("made") == "cis" or fields.get("year", INJECTION_SINCE_YEAR) < 2000
        draft.guess("engine", usual[0], Doubt("в списке нет типа двигателя", usual) if is_open else None)
