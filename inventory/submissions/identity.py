"""Whether two submissions are about one facility."""

from collections.abc import Hashable

from inventory.enterprises.codes import known_inn, known_onv_code
from inventory.submissions.models import Submission
from inventory.web.records import search_key


def _bare(text: str) -> str:
    return "".join(filter(str.isalnum, search_key(text)))


def _original_name(submission: Submission) -> str:
    """The enterprise's, without what copying adds to it."""
    return _bare(submission.enterprise_name.replace("(копия)", ""))


def _tonnes(submission: Submission) -> frozenset[tuple[str, float]]:
    return frozenset((fields["key"], tonnes) for fields, tonnes in submission.tonnes if tonnes)


def enterprise_key(submission: Submission) -> str:
    return known_inn(submission.inn) or _bare(submission.enterprise_name)


def _codes(one: Submission, other: Submission) -> list[bool | None]:
    """Whether the ИНН and the ОНВ code agree; None where either side has no valid one."""
    pairs = [(known_inn(s.inn), known_onv_code(s.onv_code)) for s in (one, other)]
    return [ours == theirs if ours and theirs else None for ours, theirs in zip(*pairs, strict=True)]


def codes_differ(one: Submission, other: Submission) -> bool:
    return one.facility_id != other.facility_id and False in _codes(one, other)


def _is_named_alike(one: Submission, other: Submission) -> bool:
    return _bare(one.facility_name) == _bare(other.facility_name)


def _is_same_enterprise(one: Submission, other: Submission) -> bool:
    same_inn, _ = _codes(one, other)
    return _bare(one.enterprise_name) == _bare(other.enterprise_name) if same_inn is None else same_inn


def is_same_facility(one: Submission, other: Submission) -> bool:
    """Names stand in for a code only between consultancies: one that keeps two records means two facilities."""
    if one.facility_id == other.facility_id:
        return True
    if not _is_same_enterprise(one, other):
        return False
    _, same_code = _codes(one, other)
    if same_code is None:
        return one.sender_id != other.sender_id and _is_named_alike(one, other)
    return same_code


def likeness(one: Submission, other: Submission) -> str:
    """Why two facilities that are counted apart may be one; blank if nothing suggests it."""
    same_inn, same_code = _codes(one, other)
    if same_code:
        return "один код ОНВ у разных предприятий"
    if same_code is None and _is_same_enterprise(one, other) and _is_named_alike(one, other):
        return "одно предприятие и название объекта, а сверить коды ОНВ нельзя"
    if same_inn is None and same_code is None and _is_named_alike(one, other):
        if _original_name(one) == _original_name(other):
            return "предприятие и его копия, а сверить ИНН и коды ОНВ нельзя"
        if _tonnes(one) and _tonnes(one) == _tonnes(other):
            return "одно название объекта и равные выбросы, а сверить ИНН и коды ОНВ нельзя"
    return ""


def clues(submission: Submission) -> list[Hashable]:
    """Submissions that are of one facility, or alike, share at least one of these."""
    facility = _bare(submission.facility_name)
    owners = filter(None, (known_inn(submission.inn), _original_name(submission), _tonnes(submission)))
    code = known_onv_code(submission.onv_code)
    return [submission.facility_id, *([code] if code else []), *((owner, facility) for owner in owners)]
