from inventory.organisations.inputs import NewInvitation, NewOrganisation
from inventory.organisations.services.admins import organisation_create
from inventory.organisations.services.invitations import invitation_create
from inventory.organisations.services.tokens import token_create
from tests.access.policies import ADMIN, FORBIDDEN, NOT_FOUND, OK, PUBLIC, SIGNED_IN, Route, policy
from tests.support import PASSWORD, make_user

MEMBER = policy(OK, admin=NOT_FOUND)
ANY_OWNER = policy(OK, viewer=FORBIDDEN, engineer=FORBIDDEN, admin=FORBIDDEN)
OUR_OWNER = policy(NOT_FOUND, viewer=FORBIDDEN, engineer=FORBIDDEN, owner=OK)
NEW_PASSWORD = dict.fromkeys(("new_password", "new_password_again"), "another long password")


def routes(world):
    users = world.users
    invitation, secret = invitation_create(users["owner"], NewInvitation())
    first, _ = organisation_create(users["admin"], NewOrganisation(name="Новая"))
    second_admin, member = make_user("second", "viewer", None, is_admin=True), [users["engineer"].pk]
    token = token_create(users["engineer"])
    return [
        *(Route("GET", name, SIGNED_IN) for name in ("profile", "api-profile", "api-tokens")),
        *(Route("GET", name, MEMBER) for name in ("organisation", "api-organisation", "api-members")),
        *(Route("GET", name, ADMIN) for name in ("organisations", "api-organisations", "api-admins")),
        Route("GET", "invitation", PUBLIC, [secret]),
        Route("GET", "password-reset", PUBLIC),
        Route("GET", "password-reset-confirm", PUBLIC, ["MQ", "dead"]),
        Route("PUT", "api-organisation", ANY_OWNER, body={"name": "Другое имя"}),
        Route("PUT", "api-member", OUR_OWNER, member, {"role": "owner"}),
        Route("DELETE", "api-member", OUR_OWNER, member),
        Route("GET", "api-invitations", ANY_OWNER | {"admin": OK}),
        Route("POST", "api-invitations", ANY_OWNER),
        Route("DELETE", "api-invitation", policy(NOT_FOUND, owner=OK), [invitation.pk]),
        Route("DELETE", "api-invitation", policy(NOT_FOUND, admin=OK), [first.pk]),
        Route("POST", "api-invitation-accept", policy(409, admin=OK), body={"secret": secret}),
        Route("POST", "api-organisations", ADMIN, body={"name": "Ещё одна"}),
        Route("PUT", "api-any-organisation", ADMIN, [first.organisation_id], {"name": "Иное имя"}),
        Route("POST", "api-first-owner", ADMIN, [first.organisation_id]),
        Route("POST", "api-first-owner", policy(FORBIDDEN, admin=409), [invitation.organisation_id]),
        Route("POST", "api-admins", ADMIN, body={"username": "engineer"}),
        Route("DELETE", "api-admin", ADMIN, [second_admin.pk]),
        Route("PUT", "api-profile", SIGNED_IN, body={"full_name": "Инженер"}),
        Route("POST", "api-password", SIGNED_IN, body={"password": PASSWORD, **NEW_PASSWORD}),
        Route("POST", "api-tokens", SIGNED_IN),
        Route("DELETE", "api-own-token", policy(NOT_FOUND, engineer=OK), [token["id"]]),
    ]
