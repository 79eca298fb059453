import re
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.test import Client

from inventory.accounts.models import User
from inventory.audit.models import AuditRow
from tests.organisations.steps import ask_token, audit_text, status_with
from tests.support import PASSWORD, Api, make_user

NEW = "quite another password"
pytestmark = pytest.mark.django_db


@pytest.fixture
def mail(settings, mailoutbox):
    settings.EMAIL_HOST, settings.PUBLIC_URL = "localhost", "http://localhost:9"
    return mailoutbox


def sign_in(password, username="engineer"):
    return Client().post("/login/", {"username": username, "password": password})


def change(password=PASSWORD, new=NEW, again=NEW):
    return {"password": password, "new_password": new, "new_password_again": again}


def ask_reset(address):
    return Client().post("/password-reset/", {"email": address}).content.decode()


def reset_at(text, password=NEW):
    client = Client()
    form = client.get(re.search(r"/password-reset/\S+", text)[0], follow=True).request["PATH_INFO"]
    return client.post(form, {"new_password1": password, "new_password2": password}).content.decode()


def test_the_page_and_the_api_share_one_count_of_failures(engineer):
    assert [sign_in("wrong").status_code for _ in range(2)] == [200, 200]
    assert [ask_token(" engineer", "wrong").status_code for _ in range(3)] == [400, 400, 429]
    for refused in (sign_in(PASSWORD), ask_token("engineer")):
        assert refused.status_code == 429
        assert "15 минут" in refused.content.decode()
    assert sign_in(PASSWORD, make_user("colleague").username).status_code == 302


def test_a_token_clears_the_failures_as_a_sign_in_does(engineer):
    for _ in range(2):
        assert [ask_token("engineer", "wrong").status_code for _ in range(4)] == [400] * 4
        assert ask_token("engineer").status_code == 200


def test_guessing_the_current_password_is_throttled(api):
    for status in (400, 400, 400, 400, 429):
        api.post("api-password", body=change("wrong"), status=status)
    api.post("api-password", body=change(), status=429)


def test_a_new_password_closes_the_other_sessions(engineer, api):
    elsewhere = Api(engineer)
    for bad in (change(new="12345678", again="12345678"), change(again="a slip of the finger")):
        api.post("api-password", body=bad, status=400)
    api.post("api-password", body=change())
    api.get("api-profile")
    elsewhere.get("api-profile", status=401)
    assert (sign_in(PASSWORD).status_code, sign_in(NEW).status_code) == (200, 302)
    assert AuditRow.objects.values_list("action", "before", "after").get() == ("password_changed", None, None)


def test_only_the_password_changes_the_address(api):
    assert api.put("api-profile", body={"full_name": "Инженер"})["full_name"] == "Инженер"
    api.put("api-profile", body={"email": "a@example.com"}, status=400)
    api.put("api-profile", body={"email": "a@example.com", "password": "wrong"}, status=400)
    api.put(
        "api-profile", body={"email": "a@example.com\nBcc: b@example.com", "password": PASSWORD}, status=400
    )
    assert (
        api.put("api-profile", body={"email": "a@example.com", "password": PASSWORD})["email"]
        == "a@example.com"
    )
    assert PASSWORD not in audit_text()


def test_a_reset_works_once_and_ends_tokens_sessions_and_a_lockout(mail):
    session = Api(make_user("engineer", email="a@example.com"))
    token = ask_token("engineer").json()["token"]
    assert [sign_in("wrong").status_code for _ in range(5)][-1] == 429
    assert "отправлена ссылка" in ask_reset("A@example.com")
    assert "http://localhost:9/password-reset/" in mail[0].body
    assert "finding error" in reset_at(mail[0].body, "12345678")
    assert "Пароль изменён" in reset_at(mail[0].body)
    assert "уже использована" in reset_at(mail[0].body, "a third long password")
    assert (status_with(token), sign_in(NEW).status_code) == (401, 302)
    session.get("api-profile", status=401)


def test_asking_tells_nothing_and_floods_nobody(mail):
    make_user("engineer", email="a@example.com")
    for address in ("nobody@example.com", "a@example.com", "a@example.com"):
        assert "отправлена ссылка" in ask_reset(address)
    assert [message.to for message in mail] == [["a@example.com"]]


def test_claiming_anothers_address_gives_no_hold_on_their_account(mail):
    make_user("engineer", email="a@example.com")
    other = Api(make_user("other"))
    other.put("api-profile", body={"email": "a@example.com", "password": PASSWORD})
    ask_reset("a@example.com")
    assert [message.to for message in mail] == [["a@example.com"]] * 2
    others, own = sorted((message.body for message in mail), key=lambda text: "engineer" in text)
    other.put("api-profile", body={"email": "b@example.com", "password": PASSWORD})
    assert "уже использована" in reset_at(others)
    assert "Пароль изменён" in reset_at(own)
    assert (sign_in(NEW).status_code, sign_in(NEW, "other").status_code) == (302, 200)


def test_without_mail_a_command_gives_the_link(mailoutbox):
    make_user("engineer", email="a@example.com")
    assert "reset_password" in ask_reset("a@example.com")
    assert mailoutbox == []
    call_command("reset_password", "engineer", stdout=(printed := StringIO()))
    assert "Пароль изменён" in reset_at(printed.getvalue())
    with pytest.raises(CommandError, match="no user"):
        call_command("reset_password", "nobody")


def test_tokens_are_listed_without_their_secret_and_revoked_singly(api):
    made, other = api.post("api-tokens"), ask_token("engineer").json()["token"]
    assert api.get("api-tokens")["count"] == 2
    assert made["token"][:10] not in str(api.get("api-tokens")) + api.page("profile") + audit_text()
    api.delete("api-own-token", made["id"][:1], status=404)
    api.delete("api-own-token", made["id"])
    assert (status_with(made["token"]), status_with(other)) == (401, 200)
    actions = list(AuditRow.objects.values_list("action", flat=True))
    assert actions == ["token_revoked", "token_issued", "token_issued"]


def test_one_command_makes_the_first_admin(transactional_db, monkeypatch):
    monkeypatch.setenv("VYBROS_ADMIN_PASSWORD", "123")
    with pytest.raises(CommandError, match="too short"):
        call_command("create_admin")
    monkeypatch.setenv("VYBROS_ADMIN_PASSWORD", NEW)
    call_command("create_admin")
    with pytest.raises(CommandError, match="already exists"):
        call_command("create_admin")
    assert User.objects.get().is_admin
    assert sign_in(NEW, "admin").status_code == 302
