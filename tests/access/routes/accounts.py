from tests.access.policies import OK, PUBLIC, SIGNED_IN, Route, policy
from tests.support import PASSWORD


def routes(world):
    return [
        Route("GET", "login", PUBLIC),
        Route("POST", "logout", policy(OK)),
        Route("POST", "api-token", PUBLIC, body={"username": "engineer", "password": PASSWORD}),
        Route("GET", "api-schema", PUBLIC),
        Route("GET", "api-docs", SIGNED_IN),
    ]
