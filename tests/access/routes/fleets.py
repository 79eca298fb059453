from inventory.fleets.models import ModelAnswer
from inventory.fleets.services.catalogue import own_model_create
from inventory.fleets.services.fleets import fleet_save, fleet_set_generators
from inventory.sources.services.sites import site_create
from methods.fleet.catalogue import CatalogueModel
from methods.fleet.sites.guests import STARTING_MIX
from tests.access.policies import ANY_EDITOR, READ, SIGNED_IN, WRITE, Route
from tests.access.world import SECRET
from tests.fleet.depots import ASSUMED, DEPOT, KAMAZ, OWN_MODEL, parking
from tests.support import TRUCK


def routes(world):
    user, enterprise, inventory = world.users["engineer"], [world.enterprise.pk], [world.inventory.pk]
    fleet = {"assumptions": ASSUMED, "units": [KAMAZ]}
    generators = {"дэс": {"name": SECRET, "count": 1, "scheme": None}}
    fleet_set_generators(fleet_save(user, world.enterprise, fleet, 0), generators)
    park = [site_create(user, world.inventory, parking(6003, {"vehicle": TRUCK, "per_day": 1, "peak": 1})).pk]
    own = [own_model_create(user, CatalogueModel(**OWN_MODEL | {"name": SECRET})).pk]
    answer = [ModelAnswer.objects.create(organisation=user.organisation, name=SECRET, fields={}).pk]
    driveway, pasted = [world.site.pk], {"text": "Марка\nКамАЗ-55111"}
    guests = {"spaces": 10, "turnover": 2, "peak_percent": 20, "mix": STARTING_MIX}
    return [
        Route("GET", "fleet", READ, enterprise),
        Route("GET", "fleet-import", WRITE, enterprise),
        Route("GET", "fleet-sites", WRITE, enterprise),
        Route("GET", "catalogue", SIGNED_IN),
        Route("GET", "own-model-new", ANY_EDITOR),
        Route("GET", "own-model", WRITE, own),
        Route("GET", "api-fleet", READ, enterprise),
        Route("PUT", "api-fleet", WRITE, enterprise, {**fleet, "version": 1}),
        Route("POST", "api-fleet-preview", WRITE, enterprise, pasted),
        Route("POST", "api-fleet-import", WRITE, enterprise, pasted),
        Route("GET", "api-fleet-use", READ, inventory),
        Route("POST", "api-fleet-use", WRITE, inventory, {"accept": True, "version": 1}),
        Route("POST", "api-fleet-sites", WRITE, inventory, DEPOT),
        Route("GET", "api-fleet-placing", READ, inventory),
        Route("POST", "api-fleet-placing", WRITE, inventory, {"version": 1}),
        Route("GET", "api-fleet-generators", READ, inventory),
        Route("POST", "api-fleet-generators", WRITE, inventory, {"key": "дэс", "scheme": "diesel_unit"}),
        Route("POST", "api-fleet-excesses", WRITE, inventory, {"version": 1}),
        Route("GET", "api-fleet-questions", READ, enterprise),
        Route("POST", "api-fleet-questions", WRITE, enterprise, {"version": 1}),
        Route("GET", "api-fleet-groups", READ, park),
        Route("POST", "api-fleet-groups", WRITE, park, {"lines": [KAMAZ["id"]]}),
        Route("GET", "api-group-suggestions", READ, park, query={"q": "камаз"}),
        Route("GET", "api-collected-groups", READ, driveway),
        Route("POST", "api-collected-groups", WRITE, driveway),
        Route("GET", "api-guest-groups", READ, park),
        Route("POST", "api-guest-groups", WRITE, park, guests),
        Route("GET", "api-catalogue", SIGNED_IN),
        Route("POST", "api-catalogue", ANY_EDITOR, body=OWN_MODEL),
        Route("GET", "model-answers", SIGNED_IN),
        Route("GET", "api-model-answers", SIGNED_IN),
        Route("DELETE", "api-model-answer", WRITE, answer),
        Route("GET", "api-own-model", READ, own),
        Route("PUT", "api-own-model", WRITE, own, {**OWN_MODEL, "version": 1}),
        Route("DELETE", "api-own-model", WRITE, own),
    ]
