from reports.inputs import ExportRequest
from reports.services import export_start
from tests.access.policies import READ, SIGNED_IN, WRITE, Route
from tests.support import run_jobs


def routes(world):
    job = [export_start(world.users["engineer"], world.inventory, ExportRequest(kind="json")).pk]
    run_jobs()
    return [
        Route("GET", "api-jobs", SIGNED_IN),
        Route("GET", "api-job", READ, job),
        Route("GET", "api-job-download", READ, job),
        Route("POST", "api-job-cancel", WRITE, job),
    ]
