from dataclasses import replace

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from inventory.sources.services.inventories import inventory_import
from inventory.sources.services.sites import site_save
from inventory.submissions.inputs import Move, NewSubmission
from inventory.submissions.services.reviewing import submission_move
from inventory.submissions.services.submitting import submission_create
from methods.models import Edition
from tests.support import driveway, inventory_of, make_user

CO = {"substance": "0337", "figure": "gross_t"}


def make_reviewer(name, role="engineer", organisation="Надзор", **fields):
    return make_user(name, role, organisation, "regulator", **fields)


def road(per_day=10, **group):
    """`driveway()` with known ids: 0.000732 t of CO for each daily pass."""
    site = driveway(per_day=per_day, id="road")
    site["inputs"]["groups"][0] |= {"id": "kamaz", **group}
    return site


def yard(*sites, **header):
    return inventory_of(*(sites or [road()]), **header)


def declared(tonnes, number=1, **entry):
    groups = [
        {"substance": key, "max_g_s": 1, "gross_t": t, "source": "Протокол 7"} for key, t in tonnes.items()
    ]
    return {"number": number, "scheme": "declared", "inputs": {"groups": groups}, **entry}


def send(user, inventory, regulator):
    return submission_create(user, inventory, NewSubmission(regulator=regulator.organisation_id))


def send_file(user, file, regulator):
    return send(user, inventory_import(user, file), regulator)


def move(user, submission, state):
    return submission_move(user, submission, Move(state=state, text="Так решено"))


def edit(user, inventory, entry):
    site = inventory.live_sites().get(uid=entry["id"])
    return site_save(user, site, entry, site.version, draft=True)


def attach(api, inventory, name, content):
    url = reverse("api-inventory-attachments", args=[inventory.pk])
    return api.client.post(url, {"file": SimpleUploadedFile(name, content)})


def edition_with(snapshot, old, new, **fields):
    """A published edition in which the cell of value `old` that the snapshot read is `new`; and that cell."""
    [cell] = [cell for cell in snapshot.manifest["cells"].values() if cell["value"] == old]
    tables = snapshot.edition()
    cells = tables.row(cell["table"], cell["row"]).cells
    cells[cell["column"]] = replace(cells[cell["column"]], value=new, **fields)
    edition = Edition.objects.create(
        title="Правка", content=tables.as_text(), digest=tables.digest, published_at=timezone.now()
    )
    return edition, cell
