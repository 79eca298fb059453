from django.http import Http404, HttpRequest

from inventory.accounts.access import find, require_admin, user_of
from inventory.web.pages import whole_number
from methods.core.tables import Table
from methods.models import Edition


def edition_seen(request: HttpRequest, pk: int) -> Edition:
    """A draft exists for admins only."""
    return find(Edition.objects.visible_to(user_of(request)), pk)


def edition_managed(request: HttpRequest, pk: int) -> Edition:
    require_admin(user_of(request))
    return edition_seen(request, pk)


def table_in(edition: Edition, name: str) -> Table:
    if name not in edition.load().tables:
        raise Http404("Такой таблицы нет")
    return edition.load().tables[name]


def target_edition(request: HttpRequest) -> Edition:
    """The published edition that `?edition=` names, or else the current one."""
    if not request.GET.get("edition"):
        return Edition.objects.current()
    return find(Edition.objects.published(), whole_number(request.GET["edition"]) or 0)
