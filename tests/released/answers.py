"""What the API says of the records that `population` makes."""

import hashlib

from inventory.accounts.models import User
from tests.support import Api

_OF_AN_INVENTORY = ("", "file/", "results/", "sites/", "sites/?deleted=1", "2tp/", "history/", "sign-offs/")
_OF_A_SUBMISSION = ("", "comments/", "recomputation/")
ROUTES = {
    "engineer": [
        *("enterprises/", "enterprises/1/facilities/", "enterprises/1/calendar/", "enterprises/1/fleet/"),
        *("inventories/", "inventories/?deleted=1", "inventories/3/sites/"),
        *(f"inventories/{pk}/{route}" for pk in (1, 2) for route in _OF_AN_INVENTORY),
        *(f"inventories/1/{route}/" for route in ("fleet", "claims", "attachments", "comments", "cells")),
        *("attachments/1/", "catalogue/1/", "substances/own/", "cell-checks/", "proposals/", "jobs/"),
        *("notices/", "profile/", "profile/tokens/"),
    ],
    "owner": ["organisation/", "organisation/members/"],
    "regulator": [
        *(f"submissions/{pk}/{route}" for pk in (1, 2, 3) for route in _OF_A_SUBMISSION),
        *("submissions/2/changes/", "submissions/2/attachments/0/", "submissions/2/report/"),
        *("submissions/2/trace/?site=road", "submissions/3/snapshot/", "accepted/?year=2025"),
    ],
    "admin": ["editions/2/", "editions/3/", "editions/2/tables/road_regions/", "organisations/"],
}


def signed_in(username):
    return Api(User.objects.get(username=username))


def answers(routes):
    """By user and route. A download is given as its hash."""
    return {name: _read(signed_in(name).client, listed) for name, listed in routes.items()}


def _read(client, routes):
    found = {}
    for route in routes:
        response = client.get(f"/api/v1/{route}")
        assert response.status_code == 200, (route, response.status_code, response.content[:500].decode())
        is_data = response["Content-Type"] == "application/json" and "snapshot" not in route
        found[route] = response.json() if is_data else hashlib.sha256(response.getvalue()).hexdigest()
    return found
