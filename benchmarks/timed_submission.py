"""What `trace` runs inside an installation. Release 1.0.0 runs it too, so it imports only what both have."""

import json
import time
from pathlib import Path

from django.core.management import call_command

from inventory.accounts.models import Organisation, User
from inventory.sources.services.inventories import inventory_import
from inventory.submissions.inputs import NewSubmission
from inventory.submissions.services.submitting import submission_create


def submit_each(path: str) -> list[float]:
    """The CPU seconds that it takes to submit each inventory of a JSON list."""
    call_command("migrate", verbosity=0)
    sender, regulator = (Organisation.objects.create(name=k, kind=k) for k in ("consultancy", "regulator"))
    user = User.objects.create(username="engineer", organisation=sender, role="owner")
    User.objects.create(username="reviewer", organisation=regulator, role="owner")
    seconds = []
    for file in json.loads(Path(path).read_text(encoding="utf-8")):
        inventory = inventory_import(user, file)
        started = time.process_time()
        submission_create(user, inventory, NewSubmission(regulator=regulator.pk))
        seconds.append(time.process_time() - started)
    return seconds
