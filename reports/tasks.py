from inventory.accounts.access import find
from inventory.accounts.models import User
from inventory.jobs.models import Job
from inventory.jobs.registry import Output, Progress, handles
from inventory.sources.models import Inventory
from inventory.sources.services.results import inventory_dossier
from reports.archive import forms_archive
from reports.inputs import ArchiveRequest, ExportRequest
from reports.services import ARCHIVE, EXPORT, export_render
from reports.volumes.services import with_attached, with_template


@handles(EXPORT)
def export(job: Job, progress: Progress) -> Output:
    user = find(User.objects.all(), job.user_id)
    inventory = find(Inventory.objects.visible_to(user), job.payload["inventory"])
    given = ExportRequest.model_validate(job.payload["request"])
    dossier = with_template(with_attached(inventory_dossier(inventory), inventory), user)
    return export_render(dossier, given, progress)


@handles(ARCHIVE)
def archive(job: Job, progress: Progress) -> Output:
    user = find(User.objects.all(), job.user_id)
    content = forms_archive(user, ArchiveRequest.model_validate(job.payload), progress)
    return Output(f"{job.title}.zip", "application/zip", content)
