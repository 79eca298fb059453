import os
import signal
import time

from django.conf import settings

from inventory.jobs.registry import Output, handles


def note_the_run(job):
    with (settings.DATA_DIR / f"{job.pk}.runs").open("a") as runs:
        print(os.getpid(), file=runs)


@handles("gated")
def gated(job, progress):
    """Runs until the test makes the file that the payload names."""
    note_the_run(job)
    while not (settings.DATA_DIR / job.payload["gate"]).exists():
        progress(0.5)
        time.sleep(0.05)
    return Output("attempt.txt", "text/plain", f"attempt {job.attempts}".encode())


@handles("raises")
def raises(job, progress):
    note_the_run(job)
    raise ZeroDivisionError("a private detail")


@handles("dies")
def dies(job, progress):
    note_the_run(job)
    os.kill(os.getpid(), signal.SIGKILL)
