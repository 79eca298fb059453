"""A regulator's accepted emissions, with each facility counted once a year."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass

from django.core.exceptions import PermissionDenied

from inventory.accounts.models import User
from inventory.sources.summaries import Totals, totals_of
from inventory.submissions.models import State, Submission
from inventory.web.records import search_key
from methods.core.substances import Substance


@dataclass(frozen=True)
class Emitter:
    """An enterprise, with the submission that counts for each of its facilities."""

    name: str
    inn: str
    submissions: list[Submission]
    totals: Totals


@dataclass(frozen=True)
class Year:
    year: int
    totals: Totals
    enterprises: list[Emitter]


def require_regulator(user: User) -> User:
    if not user.is_regulator:
        raise PermissionDenied("Это доступно только надзорному органу")
    return user


def tonnes_of(submission: Submission) -> dict[str, float]:
    return {fields["key"]: tonnes for fields, tonnes in submission.tonnes}


def substances_of(submissions: Iterable[Submission]) -> dict[str, Substance]:
    found = {fields["key"]: fields for submission in submissions for fields, _ in submission.tonnes}
    return {key: Substance.as_stored(found[key]) for key in sorted(found)}


def _bare(text: str) -> str:
    return "".join(filter(str.isalnum, search_key(text)))


def is_same_facility(one: Submission, other: Submission) -> bool:
    """Another consultancy has its own record of a facility, which is then known by its code or its names."""
    if one.facility_id == other.facility_id:
        return True
    if _bare(one.onv_code) and _bare(other.onv_code):
        return _bare(one.onv_code) == _bare(other.onv_code)
    if one.facility.enterprise_id == other.facility.enterprise_id:
        return False
    if _bare(one.facility_name) != _bare(other.facility_name):
        return False
    if one.inn and other.inn:
        return one.inn == other.inn
    return _bare(one.enterprise_name) == _bare(other.enterprise_name)


def _clues(submission: Submission) -> list[Hashable]:
    """Submissions of one facility share at least one of these."""
    names = [_bare(submission.onv_code), submission.inn, _bare(submission.enterprise_name)]
    return [submission.facility_id, *filter(None, names)]


def _latest(newest_first: Iterable[Submission]) -> list[Submission]:
    counted = []
    seen: dict[Hashable, list[Submission]] = defaultdict(list)
    for submission in newest_first:
        clues = _clues(submission)
        if not any(is_same_facility(submission, later) for clue in clues for later in seen[clue]):
            counted.append(submission)
        for clue in clues:
            seen[clue].append(submission)
    return counted


def _totals(submissions: list[Submission]) -> Totals:
    tonnes: dict[str, float] = defaultdict(float)
    for submission in submissions:
        for key, value in tonnes_of(submission).items():
            tonnes[key] += value
    return totals_of(tonnes, substances_of(submissions))


def _year(year: int, submissions: list[Submission]) -> Year:
    by_enterprise: dict[str, list[Submission]] = defaultdict(list)
    for submission in submissions:
        by_enterprise[submission.inn or _bare(submission.enterprise_name)].append(submission)
    emitters = [
        Emitter(own[0].enterprise_name, own[0].inn, own, _totals(own)) for own in by_enterprise.values()
    ]
    return Year(year, _totals(submissions), sorted(emitters, key=lambda emitter: -emitter.totals.total_t))


def accepted_years(user: User) -> list[Year]:
    """The latest year first. Of a facility's accepted submissions, the one sent last counts."""
    accepted = Submission.objects.visible_to(require_regulator(user)).filter(state=State.ACCEPTED)
    by_year: dict[int, list[Submission]] = defaultdict(list)
    for submission in accepted.select_related("facility"):
        by_year[submission.year].append(submission)
    return [_year(year, _latest(by_year[year])) for year in sorted(by_year, reverse=True)]
