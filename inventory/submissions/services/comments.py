"""Comments on a draft and on a submission, and replies to them."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.db import transaction
from django.urls import reverse

from inventory.accounts.models import User
from inventory.audit.actions import Action
from inventory.audit.services import audit_record
from inventory.sources.figure_queries import FIGURES
from inventory.sources.models import Inventory
from inventory.sources.services.results import site_refresh
from inventory.submissions.inputs import NewComment, Reply
from inventory.submissions.models import Comment, Submission
from inventory.submissions.services.notices import editors_of, notices_send, other_side
from inventory.submissions.services.reviewing import moved_on, require_reviewer
from inventory.submissions.snapshot.reading import site_title, snapshot_of
from inventory.web.locks import held
from methods.core.fields import Model
from methods.core.findings import InputError, error, placed
from methods.core.inventory import groups_of
from methods.core.sites import group_place
from methods.core.substances import Substance

Entry = dict[str, Any]

_MARKED: dict[str, Action] = {
    Comment.Mark.ADDRESSED: Action.ADDRESSED,
    Comment.Mark.REOPENED: Action.REOPENED,
}


@transaction.atomic
def comment_on_draft(user: User, inventory: Inventory, given: NewComment) -> Comment:
    site = inventory.live_sites().filter(uid=given.site or "").first()
    result = site and site_refresh(site).result
    emissions = result["emissions"] if result else {}
    place = _place(given, site.entry if site else None, emissions, inventory.conditions.substances)
    return _add(user, inventory_id=inventory.pk, place=place, **_fields(given))


@transaction.atomic
def comment_on_submission(user: User, submission: Submission, given: NewComment) -> Comment:
    require_reviewer(user, submission)
    snapshot = snapshot_of(submission)
    entry, emissions = next((site for site in snapshot.sites() if site[0]["id"] == given.site), (None, {}))
    place = _place(given, entry, emissions, snapshot.dossier.substances)
    # Held, so that a comment cannot slip in behind a decision that does not list it.
    if not held(Submission.objects.all()).get(pk=submission.pk).is_open:
        raise moved_on(submission)
    comment = _add(
        user, inventory_id=submission.inventory_id, submission=submission, place=place, **_fields(given)
    )
    _tell_other_side(user, submission, "Новые замечания")
    return comment


@transaction.atomic
def comment_reply(user: User, comment: Comment, given: Reply) -> Comment:
    thread = comment.thread or comment
    if given.addressed and given.reopened:
        raise _refusal(Reply, "reopened", "замечание либо исправлено, либо открыто снова")
    mark = Comment.Mark.ADDRESSED if given.addressed else Comment.Mark.REOPENED if given.reopened else ""
    if not (mark or given.text.strip()):
        raise _refusal(Reply, "text", "напишите ответ")
    same = {"inventory_id": thread.inventory_id, "submission": thread.submission, "place": thread.place}
    reply = _add(user, thread=thread, text=given.text.strip(), mark=mark, **same)
    if thread.submission:
        _tell_other_side(user, thread.submission.versions().latest("version"), "Ответы на замечания")
    else:
        _tell_colleagues(user, thread)
    return reply


def _add(user: User, **fields: Any) -> Comment:
    comment = Comment.objects.create(author=user, author_name=str(user), **fields)
    action = _MARKED.get(comment.mark) or (Action.REPLIED if comment.thread else Action.COMMENTED)
    audit_record(user, action, comment, None, {"text": comment.text}, comment.inventory_id)
    return comment


def _fields(given: NewComment) -> dict[str, str]:
    return {name: value.strip() for name, value in given if value}


def _tell_other_side(user: User, submission: Submission, news: str) -> None:
    url = reverse("submission-comments", args=[submission.pk])
    notices_send(user, other_side(user, submission), f"{news}: {submission}", url)


def _tell_colleagues(user: User, thread: Comment) -> None:
    speakers = [thread.author_id, *thread.replies.values_list("author", flat=True)]
    text = f"Ответы коллег: {thread.inventory.parent}, {thread.inventory.year} год"
    url = reverse("inventory-comments", args=[thread.inventory_id])
    notices_send(user, editors_of(user.organisation_id).filter(pk__in=speakers), text, url)


def _refusal(model: type[Model], field: str, message: str) -> InputError:
    return InputError(placed([error(message, field)], model))


def _place(
    given: NewComment, entry: Entry | None, emissions: Mapping[str, Any], substances: Mapping[str, Substance]
) -> str:
    """The comment's place in words. One that does not exist is refused."""
    if not given.text.strip():
        raise _refusal(NewComment, "text", "напишите замечание")
    if entry is not None:
        return ", ".join(_within_site(given, entry, emissions, substances))
    if given.site or given.group or given.substance or given.figure:
        raise _refusal(
            NewComment, "site", "такого участка в расчёте нет" if given.site else "укажите участок"
        )
    return "Расчёт в целом"


def _within_site(
    given: NewComment, entry: Entry, emissions: Mapping[str, Any], substances: Mapping[str, Substance]
) -> Iterator[str]:
    yield f"Участок {site_title(entry)}"
    if given.group:
        index = next((at for at, group in enumerate(groups_of(entry)) if group["id"] == given.group), None)
        if index is None:
            raise _refusal(NewComment, "group", "такой группы на участке нет")
        yield group_place(groups_of(entry)[index], index)
    if given.substance or given.figure:
        substance, figure = given.substance or "", given.figure or ""
        if emissions.get(substance, {}).get(figure) is None:
            raise _refusal(
                NewComment, "figure", "у участка нет такого результата; нужны вещество и показатель"
            )
        yield f"{substances[substance].label}: {FIGURES[figure][0]}"
