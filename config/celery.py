"""The Celery application: `celery -A config.celery worker`."""

import os

from celery import Celery
from django.conf import settings

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
app = Celery("vybros", include=["inventory.jobs.tasks"])
app.conf.update(
    broker_url=settings.REDIS_URL or "memory://",  # left empty, Celery would look for RabbitMQ
    broker_connection_max_retries=None,
    broker_connection_timeout=2,
    broker_transport_options={"socket_connect_timeout": 2},
    task_queues={name: {} for name in settings.JOB_QUEUES},
    task_default_queue=settings.JOB_QUEUES[0],
    task_ignore_result=True,
    # A process holds one message at a time, so none waits behind a long job while another process is free.
    task_acks_late=True,
    worker_prefetch_multiplier=1,
    # A running job does not need the broker.
    worker_cancel_long_running_tasks_on_connection_loss=False,
    worker_enable_remote_control=False,
    worker_max_memory_per_child=500_000,
    worker_hijack_root_logger=False,
)
app.set_default()
