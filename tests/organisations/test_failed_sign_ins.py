"""What a failed sign-in leaves behind, and credentials that are not even text."""

from importlib import import_module

import pytest
from axes.models import AccessAttempt
from django.apps import apps
from django.urls import reverse

SECRET = "s3cret-of-the-user"


@pytest.mark.parametrize("route", ["api-password", "api-token", "login"])
def test_nothing_that_was_sent_is_stored(api, route):
    fields = {"password": f"wrong {SECRET}"}
    fields |= (
        {"new_password": SECRET, "new_password_again": SECRET}
        if route == "api-password"
        else {"username": "engineer"}
    )
    for _ in range(2):
        api.client.post(reverse(route, query={"passwd": SECRET}), fields)
    attempt = AccessAttempt.objects.values().get()
    assert (attempt["failures_since_start"], SECRET in str(attempt)) == (2, False)


def test_the_migration_forgets_the_fields_and_keeps_the_count(db):
    AccessAttempt.objects.create(get_data=SECRET, post_data=f"new_password={SECRET}", failures_since_start=4)
    import_module("inventory.accounts.migrations.0003_forget_posted_fields").forget(apps, None)
    assert AccessAttempt.objects.values_list("get_data", "post_data", "failures_since_start").get() == (
        "",
        "",
        4,
    )


@pytest.mark.parametrize(
    "headers",
    [
        {"Authorization": "Token \xff\xfe"},
        {"Authorization": "Token a\x00b"},
        {"Cookie": r'sessionid="12345678\000"'},
    ],
    ids=["not UTF-8", "NUL in a token", "NUL in a session"],
)
def test_unreadable_credentials_are_wrong_ones(db, client, headers):
    assert client.get(reverse("api-profile"), headers=headers).status_code == 401
    assert client.post(reverse("api-tokens"), headers=headers | {"Idempotency-Key": "1"}).status_code == 401
