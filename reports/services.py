from inventory.accounts.models import User
from inventory.jobs.models import Job
from inventory.jobs.registry import Output
from inventory.jobs.services import job_start
from inventory.sources.models import Inventory
from methods.core.dossier import Dossier
from reports.document import Progress
from reports.inputs import ExportRequest
from reports.kinds import KINDS

EXPORT = "export"
_QUICK_SITES = 100


def export_start(user: User, inventory: Inventory, given: ExportRequest) -> Job:
    """A large document counts as bulk work, so that it does not hold up a small one."""
    sites = len(given.sites) if given.sites else inventory.live_sites().count()
    payload = {"inventory": inventory.pk, "request": given.model_dump()}
    return job_start(user, EXPORT, KINDS[given.kind].title, payload, bulk=sites > _QUICK_SITES)


def export_render(dossier: Dossier, given: ExportRequest, progress: Progress) -> Output:
    kind, enterprise = KINDS[given.kind], dossier.header.enterprise
    name = f"{kind.title.rpartition(', ')[0]} — {enterprise.name[:80]}, {enterprise.year}.{kind.extension}"
    return Output(name, kind.content_type, kind.render(dossier, given, progress))
