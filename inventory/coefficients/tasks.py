from inventory.coefficients.impact import IMPACT, ImpactPart, impact_part
from inventory.coefficients.moving import BULK_MOVE, bulk_move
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


@handles(USAGE)
def usage(job: Job, progress: Progress) -> None:
    usage_refresh(Inventory.objects.get(pk=job.payload["inventory"]), progress)
