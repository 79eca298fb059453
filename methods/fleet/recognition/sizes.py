"""The size that gives a vehicle its class, from the best evidence that its name holds."""

import re
from collections.abc import Iterator

from methods.fleet.recognition import series
from methods.fleet.recognition.estimates import Estimate
from methods.fleet.recognition.identity import Identity
from methods.fleet.recognition.peers import length_by_seats, payload_by_layout, peers

_STATED = {"car": "litres", "truck": "tonnes", "forklift": "tonnes", "bus": "metres", "machine": "kw"}
_POSSIBLE = {"litres": (0.6, 7), "tonnes": (0.3, 450), "metres": (4, 25), "kw": (3, 3000)}
# A light vehicle of the catalogue that the list gives as another kind: a van or a minibus.
_CONVERTED = {
    ("car", "truck"): (0.8,),
    ("bus", "truck"): (1.3,),
    ("truck", "bus"): (6, 5.5),
    ("car", "bus"): (5,),
}


def lifts_loads(found: Identity) -> bool:
    """Whether the «грузоподъёмность» of the row is a crane's."""
    return found.kind == "truck" and "crane" in (found.tag, found.model.body if found.model else None)


def stated_size(found: Identity) -> float | None:
    """«Газель 1,5 т», or a bare «Shacman 40»."""
    what = _STATED.get(found.kind or "", "")
    size = found.said.amounts.get(what)
    if what == "tonnes" and found.kind == "truck":
        has_a_boom = found.type is not None and found.type.title == "кран-манипулятор" and found.model
        if lifts_loads(found) or has_a_boom:
            return None
        bare = (
            " ".join(found.own_parts)
            if found.make and found.make.made != "cis" and found.tag == "dump"
            else ""
        )
        size = size or (
            float(bare) if re.fullmatch(r"\d\d", bare) and not re.search(r"\d", _name(found)) else None
        )
    return size if size and _POSSIBLE[what][0] <= size <= _POSSIBLE[what][1] else None


def _name(found: Identity) -> str:
    return found.model.name if found.model else ""


def estimate_size(found: Identity, amounts: dict[str, float], made: str | None) -> Estimate | None:
    """`amounts` are the name's, with what the columns add."""
    listed = _listed(found)
    if listed and listed.is_firm:
        return listed
    if found.kind in ("machine", "forklift"):
        evidence = [listed, *_of_a_machine(found, amounts), typical_size(found)]
    else:
        indexed = found.index.size if found.index and found.index.kind == found.kind else None
        is_by_mass = found.make is None or found.make.made != "cis"
        counted = _by_amounts(found, amounts, made)
        is_telling = not re.search(r"\d{3}", _name(found)) or amounts.get("wheels", 0) >= 8
        evidence = [
            indexed if is_by_mass else None,
            counted if is_telling else None,
            listed,
            indexed,
            counted,
        ]
        evidence += [_converted(found), _dumper_by_number(found)]
    return next(filter(None, evidence), None)


def _listed(found: Identity) -> Estimate | None:
    model = found.model
    if model is None or model.size is None:
        return None
    alike = [each for each in found.models if each.kind == model.kind and each.size]
    fitting = [model] if found.tag and found.tag == model.body else alike
    is_other_body = {found.tag, model.body} == {"tractor", "dump"}
    is_other_type = (
        found.kind == "machine" and len({found.tag, model.road_machine} - {None, "other", "tractor"}) > 1
    )
    if is_other_body and not re.search(r"\d{4}", model.name):
        return None
    varies = "size" in (model.varies or "")
    why = (
        f"по каталогу, но {model.name} бывает и других классов"
        if varies
        else f"по каталогу, как у {model.name}"
    )
    return Estimate([each.size or 0 for each in fitting], why, not (varies or is_other_body or is_other_type))


def _of_a_machine(found: Identity, amounts: dict[str, float]) -> Iterator[Estimate | None]:
    text = found.said.rest
    if found.kind == "forklift":
        yield (series.forklift_by_name(text) or [None])[0]
    elif kin := kin_of(found):
        yield kin.size
    elif not (found.type and found.type.sizes):
        yield series.size_by_number(text, machine_type(found))
        yield (
            series.loader_by_payload(amounts["tonnes"])
            if found.tag == "loader" and 0 < amounts.get("tonnes", 0) <= 20
            else None
        )


def machine_type(found: Identity) -> str | None:
    return found.tag or series.type_by_letters(found.said.rest)


def kin_of(found: Identity) -> series.Kin | None:
    return series.kin_of(found.said.rest, found.tag) if found.kind == "machine" else None


def _by_amounts(found: Identity, amounts: dict[str, float], made: str | None) -> Estimate | None:
    if found.kind == "bus" and amounts.get("seats"):
        return length_by_seats(amounts["seats"], peers(found.make, "bus") if found.make else ())
    body = "crane" if lifts_loads(found) else found.tag
    return payload_by_layout(body, amounts, made) if found.kind == "truck" and body != "crew" else None


def _converted(found: Identity) -> Estimate | None:
    sizes = _CONVERTED.get((str(found.models[0].kind), str(found.kind))) if found.models else None
    return Estimate(sizes, f"на основе {found.models[0].name}") if sizes else None


def _dumper_by_number(found: Identity) -> Estimate | None:
    """Makers of heavy dumpers name them by tonnes, carried or gross: DA45, XG90."""
    is_foreign_dumper = found.tag == "dump" and (found.make is None or found.make.kinds[0] == "machine")
    number = re.search(r"(?<![\d.,-])(2[5-9]|[3-9]\d|1[0-3]\d)(?![\d.,])", found.said.rest)
    if not (is_foreign_dumper and number and re.search("[a-z]{2}", found.said.rest)):
        return None
    return Estimate([int(number[0])], f"по числу {number[0]} в названии", False)


def typical_size(found: Identity) -> Estimate | None:
    if found.type is None or found.type.kind != found.kind or not found.type.sizes:
        return None
    return Estimate(
        found.type.sizes, f"модель незнакома; обычное значение для типа «{found.type.title}»", False
    )
