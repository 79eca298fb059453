"""Read, preview, confirm. The table comes with every request, so nothing is stored until it is confirmed."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from django.db import models
from django.http import QueryDict
from rest_framework.request import Request
from rest_framework.response import Response

from inventory.accounts.access import Guarded, fetch, user_of
from inventory.accounts.models import User
from inventory.jobs.api import accepted
from inventory.jobs.models import Job
from inventory.web.api import uploaded
from methods.core.fields import Model
from methods.core.findings import InputError
from methods.core.validation import validated
from methods.jsonfile import load_json
from methods.sheets import Sheet, read_pasted, read_sheets

Target = TypeVar("Target", bound=models.Model)
Reading = TypeVar("Reading", bound=Model)
Saving = TypeVar("Saving", bound=Model)
Read = TypeVar("Read")


def sent_options(request: Request, model: type[Reading]) -> Reading:
    return validated(model, _body(request, model))


def sent_table(request: Request, model: type[Reading]) -> tuple[list[Sheet], Reading]:
    """Pasted cells in the body's `text`, or a multipart `file` with the body as JSON in `options`."""
    given = sent_options(request, model)
    if (text := vars(given)["text"]) is not None:
        return [read_pasted(text)], given
    if not request.FILES:
        raise InputError("Приложите файл в поле file или вставьте ячейки с заголовками в поле text")
    return read_sheets(uploaded(request)[1]), given


@dataclass(frozen=True)
class ImportFlow(Generic[Target, Reading, Saving, Read]):
    """`reading` and `saving` are the bodies of the two requests. Both have `text`; `saving` extends `reading`.

    read:    what the sheets mean for the target. It writes nothing.
    preview: the reply that shows it.
    save:    the reply, or the job that goes on. It raises ConflictError if the target is not as previewed.
    sent:    what `read` gets out of the request, where that is not sheets.
    """

    targets: Guarded[Target]
    reading: type[Reading]
    saving: type[Saving]
    read: Callable[[User, Target, Sequence[Any], Reading | Saving], Read]
    preview: Callable[[Target, Read], Any]
    save: Callable[[User, Target, Read, Saving], Any]
    sent: Callable[[Request, type[Any]], tuple[Sequence[Any], Any]] = sent_table

    def previewed(self, request: Request, pk: int) -> Response:
        target = fetch(request, self.targets, pk)
        read = self.read(user_of(request), target, *self.sent(request, self.reading))
        return Response(self.preview(target, read))

    def confirmed(self, request: Request, pk: int) -> Response:
        user, target = user_of(request), fetch(request, self.targets, pk)
        sheets, given = self.sent(request, self.saving)
        saved = self.save(user, target, self.read(user, target, sheets, given), given)
        return accepted(saved) if isinstance(saved, Job) else Response(saved)


def _body(request: Request, model: type[Model]) -> Any:
    form = request.data
    if not isinstance(form, QueryDict):
        return form
    if not request.FILES and "options" not in form:
        return form.dict()
    options = load_json(str(form.get("options", "{}")).encode())
    # An option may also be a field of the form. Cells there never displace the file.
    names = model.model_fields.keys() - ({"text"} if request.FILES else set())
    beside = {name: _form_value(str(form[name]), model, name) for name in names if name in form}
    return beside | options if isinstance(options, dict) else options


def _form_value(text: str, model: type[Model], name: str) -> Any:
    """A number, a flag or an object is written as in JSON."""
    is_text = model.model_fields[name].annotation in (str, str | None)
    return (
        load_json(text.encode()) if not is_text and re.fullmatch(r"\d+|true|false|\{.*", text, re.S) else text
    )
