"""An organisation calculates with the value that it proposed, without waiting for an admin.

The value is copied into each inventory's header, so no later decision about the proposal moves a figure.
"""

from collections.abc import Container, Iterable, Sequence
from typing import Any

from django.db import transaction

from inventory.accounts.access import require_editor
from inventory.accounts.models import User
from inventory.coefficients.inputs import CorrectionChange
from inventory.coefficients.models import CellCheck, Proposal
from inventory.coefficients.moving import open_inventories
from inventory.coefficients.preview import Preview, preview_of
from inventory.coefficients.services.checks import checks_record, scope_lock, scope_of
from inventory.sources.models import Inventory
from inventory.sources.services.inventories import inventory_set_corrections
from inventory.web.errors import ConflictError
from methods.core.findings import InputError
from methods.editions.places import Place

Entry = dict[str, Any]


def own_corrections(inventory: Inventory) -> list[Entry]:
    return list(inventory.header.get("corrections", []))


def entry_of(proposal: Proposal) -> Entry:
    return {"cell": proposal.cell, "value": proposal.value, "was": proposal.was, "source": proposal.source}


def _proposals(inventory: Inventory) -> list[Proposal]:
    """The latest for each cell."""
    proposals = Proposal.objects.open_to(inventory.facility.enterprise.organisation_id)
    return list({p.cell: p for p in proposals.select_related("user").order_by("pk")}.values())


def offered_to(inventory: Inventory, proposals: Iterable[Proposal] | None = None) -> list[Proposal]:
    """Those that dispute the very value of its edition, and that it does not calculate with yet.

    A correction that nobody has checked, such as one from a file, is offered too: taking it records the check.
    """
    content, values = inventory.edition.load(), {c["cell"]: c["value"] for c in own_corrections(inventory)}
    checks = CellCheck.objects.counting_for(inventory.facility.enterprise.organisation_id).standing()
    own = set(checks.filter(cell__in=values).values_list("cell", "value")) & set(values.items())
    return [
        proposal
        for proposal in (_proposals(inventory) if proposals is None else proposals)
        if (cell := Place.of(proposal.cell).cell(content))
        and cell.value == proposal.was
        and (proposal.cell, proposal.value) not in own
    ]


def proposals_behind(inventory: Inventory) -> dict[str, Proposal]:
    """The proposal that each of its corrections came from, by cell. One that came in a file has none."""
    own = {correction["cell"]: correction["value"] for correction in own_corrections(inventory)}
    found = Proposal.objects.filter(organisation=inventory.facility.enterprise.organisation_id, cell__in=own)
    return {p.cell: p for p in found.order_by("pk") if own[p.cell] == p.value}


def correction_counts(inventory: Inventory, used: Container[str]) -> dict[str, int]:
    """An offer is counted only if the inventory uses its cell."""
    declined = [p for p in proposals_behind(inventory).values() if p.state == Proposal.State.DECLINED]
    offered = [proposal for proposal in offered_to(inventory) if proposal.cell in used]
    unchecked = len(already_taken(inventory, offered))
    return {
        "own": len(own_corrections(inventory)),
        "offered": len(offered) - unchecked,
        "unchecked": unchecked,
        "declined": len(declined),
    }


def already_taken(inventory: Inventory, offered: Iterable[Proposal]) -> list[Proposal]:
    """The offers that it calculates with, and that lack only a check."""
    own = {(correction["cell"], correction["value"]) for correction in own_corrections(inventory)}
    return [proposal for proposal in offered if (proposal.cell, proposal.value) in own]


def merged(inventory: Inventory, taken: Sequence[Proposal], dropped: Iterable[str] = ()) -> list[Entry]:
    gone = {*dropped, *(proposal.cell for proposal in taken)}
    return [c for c in own_corrections(inventory) if c["cell"] not in gone] + list(map(entry_of, taken))


def asked_for(inventory: Inventory, ids: Sequence[int]) -> list[Proposal]:
    """One that the inventory already has is passed over, so the same request may come twice."""
    offered = {proposal.pk: proposal for proposal in offered_to(inventory)}
    if set(ids) - offered.keys() - {proposal.pk for proposal in proposals_behind(inventory).values()}:
        raise ConflictError(
            "Предложение отклонено, заменено другим или не подходит к этой редакции. Обновите страницу"
        )
    return [offered[pk] for pk in dict.fromkeys(ids) if pk in offered]


def corrections_impact(
    inventory: Inventory, taken: Sequence[Proposal], dropped: Iterable[str] = ()
) -> Preview:
    return preview_of(inventory, inventory.edition.load(), corrections=merged(inventory, taken, dropped))


def is_closed(user: User, inventory: Inventory) -> bool:
    return not open_inventories(user).filter(pk=inventory.pk).exists()


@transaction.atomic
def corrections_change(user: User, inventory: Inventory, given: CorrectionChange) -> Inventory:
    """Whoever takes a value vouches for it, so it is recorded as their check."""
    if not given.take and not given.drop:
        raise InputError("Выберите поправки, которые нужно взять (take) или снять (drop)")
    scope_lock(scope_of(user))  # an organisation is locked before its inventories
    inventory = inventory.locked()
    if is_closed(require_editor(user), inventory):
        raise ConflictError("Инвентаризация подана на проверку или принята: поправки её не меняют")
    taken = asked_for(inventory, given.take)
    dropped = [p.pk for cell, p in proposals_behind(inventory).items() if cell in given.drop]
    checks_record(
        user, inventory.edition, (CellCheck(cell=p.cell, value=p.value, **p.seen_in) for p in taken)
    )
    Proposal.objects.filter(pk__in=dropped).update(is_adopted=False)
    Proposal.objects.filter(pk__in=[proposal.pk for proposal in taken]).update(is_adopted=True)
    return inventory_set_corrections(user, inventory, merged(inventory, taken, given.drop))


def inventory_take_adopted(user: User, inventory: Inventory) -> None:
    """For a new, empty inventory, which has no figures to move."""
    inventory = inventory.locked()
    adopted = Proposal.objects.open_to(user.organisation_id).filter(is_adopted=True).order_by("pk")
    if taken := offered_to(inventory, {proposal.cell: proposal for proposal in adopted}.values()):
        inventory_set_corrections(user, inventory, merged(inventory, taken))
