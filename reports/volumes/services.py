"""An organisation's template, and the files that a volume reads beside the inventory."""

from dataclasses import replace
from functools import partial
from typing import Any

from django.db import transaction

from inventory.accounts.models import Organisation, User
from inventory.audit.actions import Action
from inventory.audit.services import audit_record
from inventory.sources.models import Inventory
from inventory.submissions.models import Attachment
from inventory.web.errors import ConflictError
from inventory.web.locks import held
from methods.explaining.dossier import Attached, Dossier
from reports.volumes.models import Template


def template_save(user: User, name: str, content: bytes) -> Template:
    from reports.writers.docx_template import read_template  # its library is loaded only when it is used

    fields = {"name": name[-300:], "content": content, "left_out": read_template(content).left_out}
    with transaction.atomic():
        organisation = held(Organisation.objects.all()).get(pk=user.organisation_id or 0)
        template, _ = Template.objects.update_or_create(organisation=organisation, defaults=fields)
        audit_record(user, Action.FILE_ATTACHED, template)
    return template


@transaction.atomic
def template_delete(user: User) -> None:
    for template in Template.objects.visible_to(user):
        audit_record(user, Action.FILE_REMOVED, template)
        template.delete()


def with_attached(dossier: Dossier, inventory: Inventory) -> Dossier:
    """A file is read only when it is printed."""
    listed = inventory.attachments.values_list("pk", "name")
    return replace(dossier, attached=[Attached(name, partial(_content, pk, name)) for pk, name in listed])


def with_template(dossier: Dossier, user: User) -> Dossier:
    content = Template.objects.visible_to(user).values_list("content", flat=True).first()
    return replace(dossier, template=bytes(content) if content else None)


def files_revision(user: User, inventory: Inventory) -> list[Any]:
    """Differs after any change of the attached files or of the template."""
    uploaded = Template.objects.visible_to(user).values_list("uploaded_at", flat=True)
    return [*inventory.attachments.values_list("pk", flat=True), *map(str, uploaded)]


def _content(pk: int, name: str) -> bytes:
    content = Attachment.objects.filter(pk=pk).values_list("content", flat=True).first()
    if content is None:
        raise ConflictError(f"Файл «{name}» убрали, пока готовился том. Закажите том ещё раз.")
    return bytes(content)
