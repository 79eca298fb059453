"""A submission's state and assignee. Each change is a conditional update, so of two at once only one is made."""

from django.core.exceptions import PermissionDenied
from django.db import transaction

from inventory.accounts.models import User
from inventory.audit.actions import Action
from inventory.audit.services import audit_record
from inventory.submissions.inputs import Assignment, Move
from inventory.submissions.models import Comment, Review, State, Submission
from inventory.submissions.models.submissions import OPEN
from inventory.submissions.services.notices import editors_of, notices_send, other_side
from inventory.web.errors import ConflictError
from methods.core.findings import InputError, error, placed

# The states that each one may follow, its news and its audit action.
_MOVES: dict[str, tuple[tuple[State, ...], str, Action]] = {
    State.IN_REVIEW: ((State.SUBMITTED,), "Расчёт взят на проверку", Action.TAKEN_FOR_REVIEW),
    State.RETURNED: (OPEN, "Расчёт возвращён на доработку", Action.RETURNED),
    State.ACCEPTED: (OPEN, "Расчёт принят", Action.ACCEPTED),
    State.WITHDRAWN: (OPEN, "Расчёт отозван", Action.WITHDRAWN),
}


def require_reviewer(user: User, submission: Submission) -> None:
    if user.organisation_id != submission.regulator_id:
        raise PermissionDenied("Это может только надзорный орган, которому подан расчёт")


def moved_on(submission: Submission) -> ConflictError:
    now = Submission.objects.get(pk=submission.pk)
    return ConflictError(f"Расчёт уже {now.get_state_display()}. Обновите страницу.", state=now.state)


@transaction.atomic
def submission_move(user: User, submission: Submission, given: Move) -> Submission:
    _check_move(user, submission, given)
    sources, news, action = _MOVES[given.state]
    seen = given.seen or submission.state
    row = Submission.objects.filter(pk=submission.pk)
    if seen not in sources or not row.filter(state=seen).update(state=given.state):
        raise moved_on(submission)
    # Counted once the row is held, which a new comment waits for.
    if given.seen_comments not in (None, Comment.objects.up_to(submission).count()):
        raise ConflictError("Появились новые замечания или ответы. Обновите страницу.", state=seen)
    if given.state != State.WITHDRAWN:
        row.filter(assignee=None).update(assignee=user)
    submission = row.get()
    Review.objects.create(
        submission=submission, state=given.state, author=user, author_name=str(user), text=given.text.strip()
    )
    before, after = {"state": seen}, {"state": given.state}
    audit_record(user, action, submission, before, after, submission.inventory_id)
    notices_send(user, other_side(user, submission), f"{news}: {submission}", submission.get_absolute_url())
    return submission


def _check_move(user: User, submission: Submission, given: Move) -> None:
    if given.state not in _MOVES:
        raise InputError(placed([error("чтобы подать расчёт снова, подайте новую версию", "state")], Move))
    if given.state != State.WITHDRAWN:
        require_reviewer(user, submission)
    elif user.organisation_id != submission.sender_id:
        raise PermissionDenied("Отозвать расчёт может только организация, которая его подала")
    is_unexplained = given.state == State.RETURNED and submission.is_open and not given.text.strip()
    if is_unexplained and not Comment.objects.up_to(submission).unaddressed().exists():
        raise InputError(placed([error("укажите причину возврата или оставьте замечания", "text")], Move))


@transaction.atomic
def submission_assign(user: User, submission: Submission, given: Assignment) -> Submission:
    require_reviewer(user, submission)
    assignee = editors_of(submission.regulator_id).filter(pk=given.assignee or 0).first()
    if assignee is None and given.assignee is not None:
        message = "ответственным может быть только инженер или владелец вашей организации"
        raise InputError(placed([error(message, "assignee")], Assignment))
    row = Submission.objects.filter(pk=submission.pk)
    if not row.open().update(assignee=assignee):
        raise moved_on(submission)
    audit_record(user, Action.ASSIGNED, submission, {"assignee": submission.assignee_id}, given.model_dump())
    if assignee and assignee.pk != submission.assignee_id:
        notices_send(user, [assignee], f"Вам поручена проверка: {submission}", submission.get_absolute_url())
    return row.get()


def submissions_unassign(user: User, member: User) -> None:
    """Of someone who can no longer review. What is decided keeps its assignee, as history."""
    for submission in Submission.objects.open().filter(assignee=member):
        if Submission.objects.filter(pk=submission.pk, assignee=member).open().update(assignee=None):
            audit_record(user, Action.ASSIGNED, submission, {"assignee": member.pk}, {"assignee": None})
            news = f"Расчёт остался без ответственного: {submission}"
            notices_send(user, editors_of(submission.regulator_id), news, submission.get_absolute_url())
