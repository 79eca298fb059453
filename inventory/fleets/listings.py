"""The catalogue as one user sees it: their organisation's models, then the built-in ones."""

from typing import Any, NamedTuple

from inventory.accounts.models import User
from inventory.fleets.models import OwnModel
from methods.core.reference import Reference
from methods.fleet.catalogue import CatalogueModel, builtin_models, search
from methods.fleet.classes import classify
from methods.fleet.lines import described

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
