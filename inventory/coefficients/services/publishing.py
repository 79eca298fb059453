"""Reviewing a draft, publishing it, and choosing the edition that new inventories start on."""

from dataclasses import dataclass
from functools import cached_property

from django.db import transaction
from django.utils import timezone

from inventory.accounts.access import require_admin
from inventory.accounts.models import User
from inventory.audit.actions import Action
from inventory.audit.services import audit_record
from inventory.coefficients.impact import impact_is_known
from inventory.coefficients.inputs import Publication
from inventory.coefficients.models import Proposal
from inventory.coefficients.services.drafts import draft_change, draft_held, proposals_reopen
from inventory.coefficients.services.news import authors_tell
from inventory.sources.models import digest_of
from inventory.web.errors import ConflictError
from methods.core.findings import Finding, InputError
from methods.editions.carrying import Carried, carried_over
from methods.editions.difference import cell_changes, edition_doubts, row_changes
from methods.editions.places import Place
from methods.editions.validation import edition_errors
from methods.models import Edition


@dataclass(frozen=True)
class Review:
    """A draft is compared with the current edition, and a published one with what it followed."""

    edition: Edition
    against: Edition

    @classmethod
    def of(cls, edition: Edition) -> "Review":
        if edition.is_draft:
            return cls(edition, Edition.objects.current())
        return cls(
            edition, Edition.objects.published().filter(pk=edition.previous_id or 0).first() or edition
        )

    @property
    def token(self) -> str:
        return digest_of(self.edition.digest, self.against.digest)

    @cached_property
    def errors(self) -> list[Finding]:
        return edition_errors(self.edition.load()) if self.edition.is_draft else []

    @cached_property
    def doubts(self) -> list[Finding]:
        if not self.edition.is_draft:
            return []
        current, draft = self.against.load(), self.edition.load()
        # A correction that gives way to a built-in value is among the usual doubts.
        undone = (
            place.doubt(draft, "correction_lost", "возвращается прежняя правка вместо более новой")
            for place, old, _ in (cell_changes(draft, self.carried.edition) if self.carried else ())
            if old and old.basis == "edited" and place.cell(current)
        )
        return [*edition_doubts(current, draft), *undone]

    @cached_property
    def carried(self) -> Carried | None:
        """The draft's edits on top of the current edition, if that has changed since the draft was started."""
        start = _start_of(self.edition) if self.edition.is_draft else None
        if start is None or start.digest == self.against.digest:
            return None
        return carried_over(self.edition.load(), start.load(), self.against.load())


def _start_of(draft: Edition) -> Edition | None:
    """What was current when it was started. A draft of 1.0.0 does not say, so the dates tell."""
    published = Edition.objects.published()
    earlier = published.filter(published_at__lte=draft.created_at).exclude(chosen_at=None)
    return published.filter(pk=draft.previous_id or 0).first() or earlier.first()


@transaction.atomic
def draft_carry_over(user: User, draft: Edition, token: str) -> Edition:
    review = Review.of(draft_held(user, draft))
    if carried := review.carried:
        _check_seen(review, token)
        draft_change(user, draft, Action.EDITS_CARRIED_OVER, lambda _: carried.edition)
        Edition.objects.filter(pk=draft.pk).update(previous_id=review.against.pk)
    return Edition.objects.get(pk=draft.pk)


@transaction.atomic
def draft_publish(user: User, draft: Edition, given: Publication) -> Edition:
    """No inventory is touched: each stays on its edition until it is moved."""
    draft = draft_held(user, draft)
    review = Review.of(draft)
    _check_publishable(review, given)
    draft.published_at, draft.previous_id = timezone.now(), review.against.pk
    draft.chosen_at = draft.published_at if given.make_current else None
    draft.save(update_fields=["published_at", "previous_id", "chosen_at"])
    _settle_proposals(user, draft)
    confirmed = [str(doubt) for doubt in review.doubts]
    audit_record(user, Action.PUBLISHED, draft, after={"digest": draft.digest, "confirmed": confirmed})
    return draft


def _check_seen(review: Review, token: str) -> None:
    if token != review.token:
        raise ConflictError("Черновик или действующая редакция изменились. Просмотрите различия ещё раз")


def _check_publishable(review: Review, given: Publication) -> None:
    _check_seen(review, given.review)
    if review.errors:
        raise InputError(review.errors)
    sides = review.against.load(), review.edition.load()
    if not cell_changes(*sides) and not row_changes(*sides):
        raise InputError("Черновик ничем не отличается от действующей редакции")
    if Edition.objects.published().filter(title=review.edition.title).exists():
        raise InputError(
            "Редакция с таким названием уже есть, и в отчётах их не различить. Переименуйте черновик"
        )
    if review.doubts and not given.confirmed:
        raise ConflictError("Подтвердите необычные изменения", doubts=[d.as_data() for d in review.doubts])
    if not impact_is_known(review.edition):
        raise ConflictError("Сначала оцените влияние черновика на инвентаризации")


def _settle_proposals(user: User, edition: Edition) -> None:
    """One whose value was later typed over goes back to the queue."""
    taken = Proposal.objects.filter(edition=edition)
    cells = {proposal: Place.of(proposal.cell).cell(edition.load()) for proposal in taken}
    proposals_reopen(user, [p.pk for p, cell in cells.items() if cell is None or cell.value != p.value])
    taken.update(state=Proposal.State.PUBLISHED)
    authors_tell(user, taken.select_related("user"))


@transaction.atomic
def edition_make_current(user: User, edition: Edition) -> None:
    require_admin(user)
    if edition.is_draft:
        raise ConflictError("Действующей может быть только опубликованная редакция")
    before = {"current": Edition.objects.current().title}
    Edition.objects.filter(pk=edition.pk).update(chosen_at=timezone.now())
    audit_record(user, Action.MADE_CURRENT, edition, before, {"current": edition.title})
