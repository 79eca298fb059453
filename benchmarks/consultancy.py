"""The data of a large consultancy, and an engineer who edits it over HTTP."""

import secrets
import time
from typing import Any

from django.contrib.auth.hashers import make_password
from django.db import connection
from django.test import Client as LocalClient

from benchmarks.plan import GROUPS_PER_SITE
from benchmarks.sandbox.client import Client
from benchmarks.sandbox.installation import Installation
from inventory.accounts.models import Organisation, User
from inventory.sources.services.inventories import inventory_import
from methods.samples import sample_inventory

SMALL_SITES = 10


def signed_in(box: Installation, users: int = 1) -> list[Client]:
    return [browser_of(box, session) for session in box.call(add_engineers, users)]


def browser_of(box: Installation, session: str) -> Client:
    csrf = secrets.token_hex(16)
    return box.client.with_headers({"Cookie": f"sessionid={session}; csrftoken={csrf}", "X-CSRFToken": csrf})


def session_of(user: User) -> str:
    browser = LocalClient()
    browser.force_login(user, "django.contrib.auth.backends.ModelBackend")
    return str(browser.session.session_key)


def add_engineers(count: int) -> list[str]:
    """The key of a browser's session for each."""
    organisation = Organisation.objects.create(name="ООО «Замер»", kind=Organisation.Kind.CONSULTANCY)
    sessions = []
    for number in range(count):
        user = User.objects.create(
            username=f"engineer{number}",
            password=make_password(None),
            organisation=organisation,
            role="owner",
        )
        sessions.append(session_of(user))
    return sessions


def add_inventories(*sizes: int) -> list[dict[str, Any]]:
    """An enterprise for each number of sites. The first sites are the same in all."""
    user, made = User.objects.earliest("pk"), []
    for sites in sizes:
        file = sample_inventory(sites, GROUPS_PER_SITE)
        file["enterprise"]["name"] = f"ООО «Клиент {secrets.token_hex(4)}»"
        inventory = inventory_import(user, file)
        parking = inventory.sites.filter(scheme="parking").values_list("pk", flat=True)
        owners = {"inventories": inventory.pk, "enterprises": inventory.facility.enterprise_id}
        made.append({**owners, "car_parks": list(parking[:50])})
    if connection.vendor == "postgresql":  # a server in use has its statistics
        connection.cursor().execute("ANALYZE")
    return made


class Editor:
    """Changes one figure of one site again and again, as the grid does."""

    def __init__(self, client: Client, site: int) -> None:
        self._client, self._route = client, f"sites/{site}/"
        self._saved = client.api("GET", self._route)
        self.seconds: list[float] = []

    def edit(self) -> None:
        entry, version = self._saved["site"], self._saved["version"]
        entry["inputs"]["groups"][0]["per_day"] = 10 + version % 20
        started = time.perf_counter()
        edit = {"version": version, "site": entry, "draft": True}
        self._saved = self._client.api("PUT", f"{self._route}?panel=1", edit)
        if self._saved["result"] is None or "Всего" not in self._saved["panel"]:
            raise RuntimeError(f"{self._route} shows no result")
        self.seconds.append(time.perf_counter() - started)

    def has_lost_an_edit(self) -> bool:
        stored = self._client.api("GET", self._route)
        return bool((stored["version"], stored["site"]) != (1 + len(self.seconds), self._saved["site"]))
