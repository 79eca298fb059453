"""The catalogue as one user sees it: their organisation's models, then the built-in ones."""

from typing import Any, NamedTuple

from inventory.accounts.models import User
from inventory.fleets.models import ModelAnswer, OwnModel
from inventory.web.records import search_key
from methods.core.reference import Reference
from methods.explaining.comparison import field_changes
from methods.fleet.answers import CLASS_ONLY, SKIP
from methods.fleet.catalogue import CatalogueModel, builtin_models, search
from methods.fleet.classes import classify, size_class
from methods.fleet.lines import described
from methods.fleet.unit import SIZE_FIELDS, FleetUnit

_FOUND = 200


class Listing(NamedTuple):
    design: CatalogueModel
    own: OwnModel | None

    def as_data(self, reference: Reference) -> dict[str, Any]:
        return {
            "id": self.own and self.own.pk,
            "version": self.own and self.own.version,
            "model": self.design.model_dump(exclude_defaults=True),
            "fills": self.design.design(),
            **described(classify(self.design.as_unit(), reference), reference),
        }


def listings(user: User, query: str) -> list[Listing]:
    own = [Listing(each.design, each) for each in OwnModel.objects.visible_to(user)]
    designs, rows = [each.design for each in own], {id(each.design): each.own for each in own}
    found = search(query, designs, _FOUND) if query.strip() else [*designs, *builtin_models()]
    return [Listing(design, rows.get(id(design))) for design in found]


def answers_of(user: User, query: str) -> list[ModelAnswer]:
    words = search_key(query).split()
    return [
        each
        for each in ModelAnswer.objects.visible_to(user)
        if all(w in search_key(each.name) for w in words)
    ]


def answer_data(answer: ModelAnswer, reference: Reference) -> dict[str, Any]:
    fields = dict(answer.fields)
    said = ["не машина" if fields.pop(SKIP) else "машина"] if SKIP in fields else []
    if fields.pop(CLASS_ONLY, False):
        sized = ((kind, fields.pop(name)) for kind, name in SIZE_FIELDS.items() if name in fields)
        said += [f"Класс: {size_class(kind, size, reference)[1]}" for kind, size in sized]
    said += [f"{change.place}: {change.after}" for change in field_changes(FleetUnit, {}, fields, reference)]
    return {"id": answer.pk, "name": answer.name, "fields": answer.fields, "text": "; ".join(said)}
