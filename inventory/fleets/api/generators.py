from typing import Any

from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.access import fetch, user_of
from inventory.fleets.inputs import GeneratorAnswer
from inventory.fleets.models import Fleet
from inventory.fleets.replies import AnsweredGenerator, OfferedGenerators
from inventory.fleets.services.generators import generator_answer, offered_generators
from inventory.sources.models import Inventory
from inventory.web.api import body, documented


def _offered(inventory: Inventory) -> dict[str, Any]:
    return {"generators": offered_generators(inventory, Fleet.objects.of(inventory.facility.enterprise))}


class GeneratorsApi(APIView):
    @documented("Генераторы из списка парка, для которых ещё нет участка", response=OfferedGenerators)
    def get(self, request: Request, pk: int) -> Response:
        return Response(_offered(fetch(request, Inventory.objects, pk)))

    @documented(
        "Создать участок для генератора или не учитывать его; 409, если о нём уже ответили",
        GeneratorAnswer,
        AnsweredGenerator,
    )
    def post(self, request: Request, pk: int) -> Response:
        inventory = fetch(request, Inventory.objects, pk)
        site = generator_answer(user_of(request), inventory, body(request, GeneratorAnswer))
        return Response(_offered(inventory) | {"site": site.pk if site else None})
