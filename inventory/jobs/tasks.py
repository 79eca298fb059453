from celery import shared_task

from inventory.jobs.running import job_run
from inventory.jobs.services import TASK_NAME


@shared_task(name=TASK_NAME)
def run_job(job_id: str) -> None:
    job_run(job_id)
