"""The catalogue as one user sees it: their organisation's models, then the built-in ones."""

from typing import Any, NamedTuple

from inventory.accounts.models import User
from inventory.fleets.models import ModelAnswer, OwnModel
from inventory.web.records import search_key
from methods.core.comparison import field_changes
from methods.core.reference import Reference
from methods.fleet.answers import SKIP
from methods.fleet.catalogue import CatalogueModel, builtin_models, search
from methods.fleet.classes import classify
from methods.fleet.lines import described
from methods.fleet.unit import FleetUnit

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
    fields = {name: value for name, value in answer.fields.items() if name != SKIP}
    said = [f"{change.place}: {change.after}" for change in field_changes(FleetUnit, {}, fields, reference)]
    verdict = ["не машина" if answer.fields[SKIP] else "машина"] if SKIP in answer.fields else []
    return {"id": answer.pk, "name": answer.name, "fields": answer.fields, "text": "; ".join(verdict + said)}
