from inventory.coefficients.impact import IMPACT, ImpactPart, impact_part
from inventory.coefficients.moving import BULK_MOVE, bulk_move
from inventory.coefficients.replies import MovePreview
from inventory.coefficients.services.moves import MOVE, MOVE_PREVIEW, EditionMove
from inventory.coefficients.services.prints import READ_PRINT, print_read
from inventory.coefficients.spreading import SPREAD, spread
from inventory.coefficients.usage import USAGE, usage_refresh
from inventory.jobs.models import Job
from inventory.jobs.registry import Progress, handles
from inventory.sources.models import Inventory

handles(BULK_MOVE)(bulk_move)
handles(READ_PRINT)(print_read)
handles(SPREAD)(spread)


@handles(IMPACT)
def impact(job: Job, progress: Progress) -> ImpactPart:
    return impact_part(job.payload, progress)


@handles(MOVE_PREVIEW)
def move_preview(job: Job, progress: Progress) -> MovePreview:
    return EditionMove.of_job(job, progress).preview_reply()


@handles(MOVE)
def move(job: Job, progress: Progress) -> None:
    EditionMove.of_job(job, progress).carry_out(accept_errors=job.payload["accept_errors"])


@handles(USAGE)
def usage(job: Job, progress: Progress) -> None:
    usage_refresh(Inventory.objects.get(pk=job.payload["inventory"]), progress)
