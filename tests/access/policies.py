"""What each role must get from a route. A module in `routes/` lists an app's routes in `routes(world)`."""

from dataclasses import dataclass, field
from typing import Any

ROLES = ("anonymous", "viewer", "engineer", "owner", "rival", "regulator", "other_regulator", "admin")
OK, SIGN_IN, FORBIDDEN, NOT_FOUND = "ok", "sign in", 403, 404


def policy(others, **roles):
    assert set(roles) <= set(ROLES)
    return {**dict.fromkeys(ROLES, others), "anonymous": SIGN_IN, **roles}


PUBLIC = policy(OK, anonymous=OK)
SIGNED_IN = policy(OK)
ANY_EDITOR = policy(OK, viewer=FORBIDDEN, admin=FORBIDDEN)
ADMIN = policy(FORBIDDEN, admin=OK)
# Of an object that the consultancy of the viewer, the engineer and the owner has.
READ = policy(NOT_FOUND, viewer=OK, engineer=OK, owner=OK)
WRITE = policy(NOT_FOUND, viewer=FORBIDDEN, engineer=OK, owner=OK)


@dataclass
class Route:
    """A request that succeeds for those who may make it. With `form`, the body is sent as multipart."""

    method: str
    name: str
    policy: dict
    args: list = field(default_factory=list)
    body: Any = None
    query: dict | None = None
    form: bool = False
