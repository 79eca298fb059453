from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from django.core.exceptions import PermissionDenied
from django.db import connection
from django.http import Http404
from django.test import Client

from inventory.audit.models import AuditRow
from inventory.web.errors import ConflictError
from tests.support import PASSWORD


def secret_of(answer):
    return answer["link"].split("/")[-2]


def sign_up(link, username="newcomer", password=PASSWORD):
    form = {"full_name": "Новый инженер", "username": username, "password1": password, "password2": password}
    return Client().post(link, form)


def ask_token(username, password=PASSWORD):
    return Client().post(
        "/api/v1/auth/token/", {"username": username, "password": password}, "application/json"
    )


def status_with(token):
    return Client().get("/api/v1/profile/", headers={"Authorization": f"Token {token}"}).status_code


def audit_text():
    return str(list(AuditRow.objects.values()))


def at_once(*actions):
    """How many of the actions, started together on connections of their own, were not refused."""
    start = Barrier(len(actions))

    def run(action):
        start.wait()
        try:
            action()
        except (ConflictError, PermissionDenied, Http404):
            return False
        finally:
            connection.close()
        return True

    with ThreadPoolExecutor(len(actions)) as pool:
        return sum(pool.map(run, actions))
