"""Tells authors what became of their proposals."""

from collections import defaultdict
from collections.abc import Iterable

from django.urls import reverse

from inventory.accounts.models import User
from inventory.coefficients.models import Proposal
from inventory.web.ties import tie
from methods.core.numbers import significant

_NEWS: dict[str, str] = {
    Proposal.State.WAITING: "снова ждёт решения",
    Proposal.State.ACCEPTED: "принято в черновик редакции",
    Proposal.State.PUBLISHED: "вошло в опубликованную редакцию",
    Proposal.State.DECLINED: "отклонено",
}


@tie
def user_notify(actor: User, user: User, text: str, url: str) -> None:
    """Leaves a notice, and mails it where a mail server is set."""


def authors_tell(actor: User, proposals: Iterable[Proposal]) -> None:
    """One notice for each author. Who has left the organisation no longer sees its proposals."""
    lines: dict[User, list[str]] = defaultdict(list)
    for proposal in proposals:
        if proposal.user.organisation_id == proposal.organisation_id:
            lines[proposal.user].append(_line(proposal))
    for author, (first, *others) in lines.items():
        text = f"{first} Таких предложений ещё {len(others)}." if others else first
        user_notify(actor, author, text, reverse("proposals"))


def _line(proposal: Proposal) -> str:
    move = f"{significant(proposal.was)} → {significant(proposal.value)}"
    reason = f" Причина: {proposal.answer}" if proposal.answer else ""
    return f"Ваше предложение {_NEWS[proposal.state]}: {proposal.place}, {move}.{reason}"
