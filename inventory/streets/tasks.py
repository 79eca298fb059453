from inventory.accounts.access import find, require_editor
from inventory.accounts.models import User
from inventory.jobs.models import Job
from inventory.jobs.registry import Progress, handles
from inventory.sources.models import Inventory
from inventory.streets.services import IMPORT, network_save


@handles(IMPORT)
def import_network(job: Job, progress: Progress) -> None:
    user = require_editor(find(User.objects.all(), job.user_id))
    inventory = find(Inventory.objects.visible_to(user), job.payload["inventory"])
    network_save(user, inventory, job.payload["writes"], progress)
