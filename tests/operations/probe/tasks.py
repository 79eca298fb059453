import os
import signal
import time
from unittest.mock import patch

from django.conf import settings

from inventory.jobs.registry import Output, handles
from reports.writers import html
from reports.writers.blocks import Chapter, Document, Paragraph
from reports.writers.pdf import write_pdf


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


@handles("long_pdf")
def long_pdf(job, progress):
    """With parts this small, the writer starts processes of its own as it does for a long document."""
    chapters = [Chapter([Paragraph(f"Глава {number}")]) for number in range(12)]
    with (
        patch.object(html, "_PART_SIZE", 1),
        patch("os.cpu_count", return_value=2),
        patch("reports.writers.pdf_workers._render", side_effect=AssertionError("rendered in the worker")),
    ):
        return Output("long.pdf", "application/pdf", write_pdf(Document("Проба", chapters)))
