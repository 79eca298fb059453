"""A request that is sent twice."""

import json
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.test.client import encode_multipart
from django.urls import reverse
from django.utils import timezone

from inventory.enterprises.models import Enterprise
from inventory.repeats import middleware
from inventory.repeats.models import KeyedRequest
from inventory.sources.models import Inventory
from tests.support import PASSWORD, Api, inventory_of, make_user

KEY = {"Idempotency-Key": "one"}
SOLE = {"If-Exists": "refuse"}


def create(api, name="Автобаза", headers=KEY, **options):
    return api.post("api-enterprises", body={"name": name}, headers=headers, **options)


def test_a_key_creates_once_for_its_user_and_day_and_no_key_creates_again(api):
    first = create(api, status=201)
    assert create(api, status=201) == first
    assert "другого запроса" in create(api, "Другая", status=409)["detail"]
    assert Enterprise.objects.count() == 1

    create(api, headers=None)
    create(api, headers=None)
    create(Api(make_user("colleague")))
    KeyedRequest.objects.update(at=timezone.now() - timedelta(hours=25))
    create(api)
    assert (Enterprise.objects.count(), KeyedRequest.objects.count()) == (5, 1)


def test_a_refusal_frees_its_key(api):
    create(api, "", status=400)
    create(api, status=201)


def test_a_repeat_waits_for_the_first_request_and_never_runs_beside_it(api, monkeypatch):
    first = create(api)
    KeyedRequest.objects.update(status=None)
    monkeypatch.setattr(middleware.time, "sleep", lambda _: KeyedRequest.objects.update(status=201))
    assert create(api) == first

    KeyedRequest.objects.update(status=None)
    monkeypatch.setattr(middleware, "WAIT_SECONDS", 0)
    assert create(api, status=409)["pending"]
    assert Enterprise.objects.count() == 1


def test_an_upload_with_a_token_is_repeated_under_another_boundary(engineer):
    client = Client()
    token = client.post(reverse("api-token"), {"username": "engineer", "password": PASSWORD}).json()["token"]

    def upload(boundary):
        file = SimpleUploadedFile("a.json", json.dumps(inventory_of()).encode())
        return client.generic(
            "POST",
            reverse("api-inventory-import"),
            encode_multipart(boundary, {"file": file}),
            f"multipart/form-data; boundary={boundary}",
            headers=KEY | {"Authorization": f"Token {token}"},
        )

    assert [upload(boundary).status_code for boundary in ("FirstBoundary", "SecondBoundary")] == [201, 201]
    assert Inventory.objects.count() == 1


@pytest.mark.parametrize(
    ("route", "body", "secret"),
    [("api-invitations", {"note": "Коллега"}, "link"), ("api-tokens", {"name": "Скрипт"}, "token")],
)
def test_a_secret_is_neither_stored_nor_made_twice(db, route, body, secret):
    owner = Api(make_user("owner", "owner"))
    shown = owner.post(route, body=body, headers=KEY)[secret]
    assert shown not in KeyedRequest.objects.get().reply
    assert "уже сделано" in owner.post(route, body=body, headers=KEY, status=409)["detail"]


def test_a_second_inventory_of_a_year_is_refused_only_on_request(api):
    first = api.post("api-inventory-import", body=inventory_of(), headers=SOLE)
    ways = [
        ("api-inventory-import", [], inventory_of()),
        ("api-inventory-copy", [first["id"]], {"year": 2026}),
        ("api-facility-inventories", [first["facility"]], {"year": 2026, "town": "Москва"}),
    ]
    for route, args, body in ways:
        assert api.post(route, *args, body=body, headers=SOLE, status=409)["existing"] == first["id"]
    for route, args, body in ways:
        api.post(route, *args, body=body, status=201)

    for _ in range(2):  # one in the bin is no obstacle
        api.delete(
            "api-inventory", api.post(ways[1][0], first["id"], body={"year": 2027}, headers=SOLE)["id"]
        )


def test_a_failed_csrf_check_says_in_russian_what_to_do(api):
    api.client.handler.enforce_csrf_checks = True
    assert "войдите и повторите" in create(api, status=403)["detail"]
