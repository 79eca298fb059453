"""The one way to lock rows, and the one order. `tests/lock_order.py` holds the tests' transactions to both."""

from typing import Any, TypeVar

from django.db.models import QuerySet

Rows = TypeVar("Rows", bound=QuerySet[Any, Any])

# A transaction locks or changes existing rows in this order. One that takes several inventories, which it may
# do in any order, holds their enterprise first.
LOCK_ORDER = (
    "accounts.Organisation",
    "accounts.User",
    "methods.Edition",
    "fleets.OwnModel",
    "enterprises.Enterprise",
    "enterprises.Facility",
    "sources.Inventory",
    "sources.Site",
    "submissions.Submission",
)


def held(rows: Rows) -> Rows:
    """The rows, locked from their reading until the transaction ends.

    A plain FOR UPDATE would also stop the commit of any new row that refers to them, in no order at all.
    """
    return rows.select_for_update(no_key=True)
