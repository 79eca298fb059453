"""Small enterprises whose submissions are in each state. The depot stays a draft, for the visitor to send."""

from typing import Any

from inventory.accounts.models import User
from inventory.operations.demo import Demo
from inventory.sources.models import Inventory
from inventory.sources.services.inventories import inventory_copy, inventory_import
from inventory.sources.services.sites import site_save
from inventory.submissions.checks.findings import draft_findings
from inventory.submissions.inputs import Move, NewComment, NewSubmission, Reply
from inventory.submissions.models import State, Submission
from inventory.submissions.services.comments import comment_on_submission, comment_reply
from inventory.submissions.services.drafts import answer_save, attachment_add, sign_off_add
from inventory.submissions.services.reviewing import submission_move
from inventory.submissions.services.submitting import submission_create
from methods.core.builtin import towns
from methods.core.inventory_file import FORMAT

_YEAR = 2026
_TOWN = "Нижний Новгород"
_TRUCK = {"category": "truck", "origin": "cis", "size_class": 4, "engine": "diesel", "fuel": "diesel"}
_VAN = {"category": "truck", "origin": "cis", "size_class": 2, "engine": "carburettor", "fuel": "petrol"}
_TOO_FEW = "В списке парка 12 самосвалов, а выездов в сутки 6. Уточните или объясните."


def populate(demo: Demo) -> None:
    engineer, rival, regulator = (demo.users[name] for name in ("engineer", "rival", "regulator"))
    _accepted_then_grown(engineer, regulator)
    _returned(engineer, regulator)
    _corrected(engineer, regulator)
    dairy = _inventory(rival, "ООО «Учебный молокозавод»", 9)
    submission_move(rival, _send(rival, dairy, regulator), Move(state=State.WITHDRAWN, text="Уточняем парк."))
    _set_trucks(rival, dairy, 11)
    submission_move(regulator, _send(rival, dairy, regulator), Move(state=State.ACCEPTED))


def _accepted_then_grown(engineer: User, regulator: User) -> None:
    last_year = _inventory(engineer, "ООО «Учебный хлебозавод»", 8, _YEAR - 1)
    verdict = Move(state=State.ACCEPTED, text="Замечаний нет.")
    submission_move(regulator, _send(engineer, last_year, regulator), verdict)
    inventory = inventory_copy(engineer, last_year, _YEAR)
    _set_trucks(engineer, inventory, 20)
    attachment_add(engineer, inventory, "Список парка.txt", "Учебный пример: КамАЗ-55111 — 20 шт.\n".encode())
    _send(engineer, inventory, regulator, "Парк вырос: в начале года куплено 12 самосвалов.")


def _returned(engineer: User, regulator: User) -> None:
    submission = _send(engineer, _inventory(engineer, "ООО «Учебная стройбаза»", 6), regulator)
    figure = NewComment(
        text="Приложите протокол измерений.", site="boiler", substance="0301", figure="gross_t"
    )
    for comment in (NewComment(text=_TOO_FEW, site="parking", group="trucks"), figure):
        comment_on_submission(regulator, submission, comment)
    submission_move(regulator, submission, Move(state=State.RETURNED, text="Устраните два замечания."))


def _corrected(engineer: User, regulator: User) -> None:
    inventory = _inventory(engineer, "ООО «Учебный склад»", 6)
    first = _send(engineer, inventory, regulator)
    comment = comment_on_submission(
        regulator, first, NewComment(text=_TOO_FEW, site="parking", group="trucks")
    )
    submission_move(regulator, first, Move(state=State.RETURNED))
    _set_trucks(engineer, inventory, 12)
    comment_reply(engineer, comment, Reply(text="Исправлено на 12.", addressed=True))
    submission_move(regulator, _send(engineer, inventory, regulator), Move(state=State.IN_REVIEW))


def _send(user: User, inventory: Inventory, regulator: User, text: str = "") -> Submission:
    for warning in draft_findings(inventory):
        answer_save(user, inventory, warning["key"], "Машина весь год стояла в ремонте.")
    sign_off_add(user, inventory)
    return submission_create(
        user, inventory, NewSubmission(regulator=regulator.organisation_id or 0, text=text)
    )


def _set_trucks(user: User, inventory: Inventory, per_day: int) -> None:
    site = inventory.live_sites().get(uid="parking")
    site_save(user, site, _parking(per_day), site.version)


def _inventory(user: User, name: str, trucks: int, year: int = _YEAR) -> Inventory:
    file = {
        "format": FORMAT,
        "enterprise": {"name": name, "year": year},
        "climate": towns()[_TOWN],
        "author": {"organisation": str(user.organisation), "name": user.full_name},
        "sites": [_parking(trucks), _boiler()],
    }
    return inventory_import(user, file)


def _parking(trucks: int) -> dict[str, Any]:
    groups: list[dict[str, Any]] = [
        {"id": "trucks", "name": "КамАЗ-55111", "vehicle": _TRUCK, "per_day": trucks, "peak": 3},
        {"id": "vans", "name": "ГАЗ-3307", "vehicle": _VAN, "per_day": 2, "peak": 1},
        {"id": "idle", "name": "МАЗ-5551", "vehicle": _TRUCK, "per_day": 0, "peak": 0},
    ]
    groups = [group | {"simultaneous": True} for group in groups]
    inputs = {"storage": "unheated", "exit_km": [0.02, 0.1], "exit_minutes": 30, "groups": groups}
    return {
        "id": "parking",
        "number": 6001,
        "name": "Открытая стоянка",
        "scheme": "parking",
        "inputs": inputs,
    }


def _boiler() -> dict[str, Any]:
    measured = {
        "substance": "0301",
        "max_g_s": 0.004,
        "gross_t": 0.05,
        "source": "Учебный пример: числа вымышлены",
    }
    return {
        "id": "boiler",
        "number": 1,
        "name": "Котельная",
        "scheme": "declared",
        "inputs": {"groups": [measured]},
    }
