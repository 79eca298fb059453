"""Moving inventories to another edition."""

from django.db.models import Q

from inventory.accounts.access import find, require_owner
from inventory.accounts.models import User
from inventory.coefficients.preview import Preview, preview_of
from inventory.jobs.models import Job
from inventory.jobs.registry import Progress
from inventory.jobs.services import job_start
from inventory.sources.models import Inventory, InventoryQuerySet
from inventory.sources.services.inventories import inventory_move_to_edition
from inventory.sources.services.results import chunk_recompute, results_refresh, stale_chunks
from inventory.web.errors import ConflictError
from inventory.web.ties import tie
from methods.core.shapes import TypedDict
from methods.explaining.gross_period import with_period
from methods.models import Edition

BULK_MOVE = "edition_move"
_OBSTACLES_LISTED = 5


@tie
def closed_inventories() -> Q:
    """A condition on `Inventory`. A bulk move leaves these alone."""
    raise NotImplementedError


class MovedInventory(TypedDict):
    id: int
    title: str
    before_t: float
    after_t: float
    changed_sites: int
    obstacles: list[str]


class BulkMoveResult(TypedDict):
    preview: bool
    inventories: list[MovedInventory]


def open_inventories(user: User) -> InventoryQuerySet:
    closed = Inventory.objects.filter(closed_inventories())
    return Inventory.objects.visible_to(user).exclude(pk__in=closed.values("pk"))


def inventory_move(
    user: User, inventory: Inventory, edition: Edition, *, accept_errors: bool = False
) -> None:
    if inventory.edition_id == edition.pk:
        return
    if not accept_errors and (broken := preview_of(inventory, edition.load()).broken):
        raise ConflictError("На этой редакции некоторые участки перестанут считаться", broken=broken)
    results_refresh(user, inventory_move_to_edition(user, inventory, edition))


def _key(user: User, edition: Edition) -> str:
    return f"{BULK_MOVE}:{user.organisation_id}:{edition.pk}"


def bulk_move_start(user: User, edition: Edition, *, preview: bool) -> Job:
    title = f"{'Сравнение с редакцией' if preview else 'Переход на редакцию'} «{edition}»"
    payload = {"edition": edition.pk, "preview": preview}
    return job_start(require_owner(user), BULK_MOVE, title, payload, key=_key(user, edition), bulk=True)


def bulk_move_job(user: User, edition: Edition) -> Job | None:
    return Job.objects.visible_to(user).filter(key=_key(user, edition)).first()


def bulk_move(job: Job, progress: Progress) -> BulkMoveResult:
    """An inventory that would stop calculating is listed and left where it is."""
    user = require_owner(
        find(User.objects.filter(is_active=True, organisation=job.organisation_id), job.user_id)
    )
    edition, rows = find(Edition.objects.published(), job.payload["edition"]), []
    waiting = list(open_inventories(user).exclude(edition=edition).values_list("pk", flat=True))
    for done, pk in enumerate(waiting):
        progress(done / len(waiting))
        if inventory := open_inventories(user).filter(pk=pk).first():
            rows.append(moved_row(inventory, preview_of(inventory, edition.load())))
            if not job.payload["preview"] and not rows[-1]["obstacles"]:
                moved = inventory_move_to_edition(user, inventory, edition)
                for chunk in stale_chunks(moved):
                    chunk_recompute(moved, chunk)
    return {"preview": job.payload["preview"], "inventories": rows}


def moved_row(inventory: Inventory, preview: Preview) -> MovedInventory:
    return {
        "id": inventory.pk,
        "title": with_period(f"{inventory.parent}: {inventory}", preview.period),
        "before_t": preview.total.before,
        "after_t": preview.total.after,
        "changed_sites": len(preview.changed),
        "obstacles": preview.obstacles[:_OBSTACLES_LISTED],
    }
