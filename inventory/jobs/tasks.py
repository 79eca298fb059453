from celery import shared_task

from inventory.jobs.broker import TASK_NAME
from inventory.jobs.working import job_run_in_turn


@shared_task(name=TASK_NAME)
def run_job(job_id: str) -> None:
    job_run_in_turn(job_id)
