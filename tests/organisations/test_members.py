from functools import partial

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from inventory.accounts.models import User
from inventory.audit.models import AuditRow
from inventory.organisations.inputs import NewInvitation
from inventory.organisations.models import Invitation
from inventory.organisations.services.admins import admin_revoke
from inventory.organisations.services.invitations import invitation_accept, invitation_create
from inventory.organisations.services.members import member_remove, member_set_role
from tests.organisations.steps import ask_token, at_once, audit_text, secret_of, sign_up, status_with
from tests.support import Api, make_user


def test_an_invitation_makes_one_account_in_its_role(owner, owners_api, settings):
    settings.PUBLIC_URL = "http://localhost:9"
    made = owners_api.post("api-invitations", body={"role": "viewer"})
    assert made["link"].startswith("http://localhost:9/invitations/")
    assert sign_up(made["link"]).status_code == 302
    assert sign_up(made["link"], "second").status_code == 404
    newcomer = User.objects.exclude(pk=owner.pk).get()
    assert (newcomer.organisation, newcomer.role, newcomer.is_admin) == (owner.organisation, "viewer", False)
    assert list(AuditRow.objects.values_list("action", flat=True)) == ["joined", "created"]
    assert secret_of(made) not in audit_text() + str(list(Invitation.objects.values()))


@pytest.mark.parametrize("form", [{"password": "12345678"}, {"username": "OWNER"}, {"username": "a\0b"}])
def test_a_refused_sign_up_keeps_the_link(owners_api, form):
    link = owners_api.post("api-invitations", body={})["link"]
    assert "finding error" in sign_up(link, **form).content.decode()
    assert sign_up(link).status_code == 302


def test_anonymous_forms_need_their_csrf_token(owners_api):
    for url in (owners_api.post("api-invitations", body={})["link"], "/password-reset/"):
        assert Client(enforce_csrf_checks=True).post(url, {}).status_code == 403


def test_expired_and_revoked_links_are_dead(owners_api):
    expired, revoked = (owners_api.post("api-invitations", body={}) for _ in range(2))
    Invitation.objects.filter(pk=expired["id"]).update(expires_at=timezone.now())
    owners_api.delete("api-invitation", revoked["id"])
    assert [sign_up(made["link"]).status_code for made in (expired, revoked)] == [404, 404]
    assert owners_api.get("api-invitations")["count"] == 0


def test_only_a_user_without_an_organisation_joins(owner, owners_api):
    body = {"secret": secret_of(owners_api.post("api-invitations", body={}))}
    Api(make_user("rival", "owner", "Конкурент")).post("api-invitation-accept", body=body, status=409)
    joined = Api(make_user("free", "viewer", None)).post("api-invitation-accept", body=body)
    assert joined["id"] == owner.organisation_id
    assert User.objects.get(username="free").role == "engineer"


def test_a_removed_member_loses_sessions_tokens_and_data(owners_api, engineer, api, depot):
    token = ask_token("engineer").json()["token"]
    assert status_with(token) == 200
    owners_api.delete("api-member", engineer.pk)
    assert status_with(token) == 401
    api.get("api-profile", status=401)
    Api(engineer).get("api-inventory", depot.pk, status=404)
    owners_api.get("api-inventory", depot.pk)


def test_a_new_role_holds_at_once(owners_api, engineer, api, depot):
    owners_api.put("api-member", engineer.pk, body={"role": "viewer"})
    api.delete("api-inventory", depot.pk, status=403)
    assert AuditRow.objects.values_list("before", "after")[0] == ({"role": "engineer"}, {"role": "viewer"})


@pytest.mark.parametrize(("method", "body"), [("DELETE", None), ("PUT", {"role": "viewer"})])
def test_a_former_owners_links_die(owners_api, method, body):
    other = make_user("other", "owner")
    link = Api(other).post("api-invitations", body={"role": "owner"})["link"]
    owners_api.call(method, "api-member", other.pk, body=body)
    assert sign_up(link).status_code == 404


def test_the_last_owner_and_the_last_admin_stay(owner, owners_api, admin):
    owners_api.put("api-member", owner.pk, body={"role": "engineer"}, status=409)
    owners_api.delete("api-member", owner.pk, status=409)
    Api(admin).delete("api-admin", admin.pk, status=409)
    Api(admin).post("api-admins", body={"username": "nobody"}, status=400)
    Api(admin).post("api-admins", body={"username": "owner"})
    Api(admin).delete("api-admin", admin.pk)
    assert [found["username"] for found in owners_api.get("api-admins")["results"]] == ["owner"]


@pytest.mark.parametrize("each_other", [True, False])
@pytest.mark.parametrize("act", [member_remove, partial(member_set_role, role="viewer"), admin_revoke])
def test_two_acting_at_once_leave_one(transactional_db, act, each_other):
    users = [make_user(name, "owner", is_admin=True) for name in ("first", "second")]
    targets = users[::-1] if each_other else users
    assert at_once(*(partial(act, *pair) for pair in zip(users, targets, strict=True))) == 1
    assert User.objects.filter(role="owner", organisation__isnull=False, is_admin=True).count() == 1


def test_a_link_opened_by_two_at_once_admits_one(transactional_db):
    _, secret = invitation_create(make_user("owner", "owner"), NewInvitation())
    guests = [make_user(name, "viewer", None) for name in ("first", "second")]
    assert at_once(*(partial(invitation_accept, guest, secret) for guest in guests)) == 1
    assert User.objects.filter(organisation=None).count() == 1


def test_an_admin_keeps_no_way_into_an_organisation_with_an_owner(admin):
    api = Api(admin)
    spare = api.post("api-organisations", body={"name": "Надзор", "kind": "regulator"})
    assert sign_up(api.post("api-first-owner", spare["id"])["link"]).status_code == 302
    newcomer = User.objects.get(username="newcomer")
    assert (newcomer.is_owner, newcomer.is_regulator) == (True, True)
    api.post("api-invitation-accept", body={"secret": secret_of(spare)}, status=404)
    api.post("api-first-owner", spare["id"], status=409)


@pytest.mark.parametrize("name", ["organisation", "organisations", "profile"])
def test_pages_take_no_more_queries_as_they_fill(db, name):
    api, counts = Api(make_user("owner", "owner", is_admin=True)), []
    for size in (1, 4):
        for number in range(size):
            make_user(f"user{size}{number}", is_admin=True)
            api.post("api-invitations", body={})
            api.post("api-organisations", body={"name": "Ещё одна"})
            api.post("api-tokens")
        with CaptureQueriesContext(connection) as queries:
            api.page(name)
        counts.append(len(queries))
    assert counts[0] == counts[1]
