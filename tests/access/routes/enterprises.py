from inventory.enterprises.services import enterprise_create, facility_create, record_set_deleted
from tests.access.policies import ANY_EDITOR, READ, SIGNED_IN, WRITE, Route


def routes(world):
    user, enterprise, facility = world.users["engineer"], [world.enterprise.pk], [world.facility.pk]
    gone = [
        enterprise_create(user, {"name": "Бывший"}),
        facility_create(user, world.enterprise, {"name": "Бывший"}),
    ]
    for record in gone:
        record_set_deleted(user, record, deleted=True)
    return [
        Route("GET", "enterprise-new", ANY_EDITOR),
        Route("GET", "enterprise-requisites", READ, enterprise),
        Route("GET", "api-enterprises", SIGNED_IN),
        Route("POST", "api-enterprises", ANY_EDITOR, body={"name": "Новый"}),
        Route("GET", "api-enterprise", READ, enterprise),
        Route("PUT", "api-enterprise", WRITE, enterprise, {"name": "Новый", "version": 1}),
        Route("DELETE", "api-enterprise", WRITE, enterprise),
        Route("POST", "api-enterprise-copy", WRITE, enterprise),
        Route("POST", "api-enterprise-restore", WRITE, [gone[0].pk]),
        Route("GET", "api-facilities", READ, enterprise),
        Route("POST", "api-facilities", WRITE, enterprise, {"name": "Новый"}),
        Route("GET", "api-facility", READ, facility),
        Route("PUT", "api-facility", WRITE, facility, {"name": "Новый", "version": 1}),
        Route("DELETE", "api-facility", WRITE, facility),
        Route("POST", "api-facility-restore", WRITE, [gone[1].pk]),
        Route("GET", "calendar", READ, enterprise),
        Route("GET", "api-towns", SIGNED_IN),
        Route("GET", "api-calendar", READ, enterprise),
        Route("PUT", "api-calendar", WRITE, enterprise, {"town": "Минск", "version": 0}),
    ]
