from inventory.jobs.models import Job
from inventory.jobs.registry import Progress, handles
from inventory.sources.models import Inventory
from inventory.sources.services.results import RECOMPUTE, chunk_recompute


@handles(RECOMPUTE)
def recompute(job: Job, progress: Progress) -> None:
    # The job shows nothing to whoever started it, so it goes on even if they have left the organisation.
    chunk_recompute(Inventory.objects.get(pk=job.payload["inventory"]), job.payload["sites"])
