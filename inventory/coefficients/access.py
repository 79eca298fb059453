from django.http import Http404, HttpRequest

from inventory.accounts.access import find, require_admin, user_of
from inventory.coefficients.models import Print, Proposal
from inventory.coefficients.services.corrections import offered_to, own_corrections
from inventory.sources.models import Inventory
from inventory.web.pages import whole_number
from methods.core.tables import Table
from methods.models import Edition


def edition_seen(request: HttpRequest, pk: int) -> Edition:
    """A draft exists for admins only."""
    return find(Edition.objects.visible_to(user_of(request)), pk)


def edition_managed(request: HttpRequest, pk: int) -> Edition:
    require_admin(user_of(request))
    return edition_seen(request, pk)


def print_seen(request: HttpRequest, pk: int) -> Print:
    return find(Print.objects.visible_to(user_of(request)), pk)


def table_in(edition: Edition, name: str) -> Table:
    if name not in edition.load().tables:
        raise Http404("Такой таблицы нет")
    return edition.load().tables[name]


def target_edition(request: HttpRequest) -> Edition:
    """The published edition that `?edition=` names, or else the current one."""
    if not request.GET.get("edition"):
        return Edition.objects.current()
    return find(Edition.objects.published(), whole_number(request.GET["edition"]) or 0)


def correction_choice(request: HttpRequest, inventory: Inventory) -> tuple[list[Proposal], list[str]]:
    """What `?take=` and `?drop=` name; with neither, every proposal on offer."""
    take, drop = request.GET.getlist("take"), request.GET.getlist("drop")
    taken = [proposal for proposal in offered_to(inventory) if str(proposal.pk) in take or not take + drop]
    return taken, [entry["cell"] for entry in own_corrections(inventory) if entry["cell"] in drop]
