"""What the method lacks for a model, and what an inventory lacks of the fleet."""

from typing import Any

from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.access import fetch, user_of
from inventory.enterprises.models import Enterprise
from inventory.fleets.inputs import GapAnswers, Placing
from inventory.fleets.models import Fleet, current_reference
from inventory.fleets.replies import AbsentLines, AnsweredGaps, GapQuestions
from inventory.fleets.services import placing, questions
from inventory.fleets.services.absences import inventory_absences
from inventory.fleets.services.uses import depot_sites_of, use_of
from inventory.sources.models import Inventory
from inventory.web.api import body, documented
from methods.fleet.sites.questions import Question


def _question_data(question: Question) -> dict[str, Any]:
    options = question.gap.options
    return {
        "id": question.id,
        "name": question.name,
        "count": sum(line.unit.count for line in question.lines),
        "lines": [line.id for line in question.lines],
        "question": question.gap.question,
        "is_blocking": question.gap.is_blocking,
        "options": [option._asdict() for option in options],
    }


def questions_data(enterprise: Enterprise) -> dict[str, Any]:
    fleet = Fleet.objects.of(enterprise)
    asked = questions.fleet_questions(fleet, current_reference())
    known = questions.inventories_of(enterprise) if asked else []
    newest = questions.newest(known)
    return {
        "version": fleet.version,
        "questions": [_question_data(question) for question in asked],
        "inventories": [{"id": each.pk, "title": str(each), "is_newest": each in newest} for each in known],
    }


class FleetQuestionsApi(APIView):
    @documented(
        "Модели парка, для которых в методике нет класса, с ответами; предложенный стоит первым",
        response=GapQuestions,
    )
    def get(self, request: Request, pk: int) -> Response:
        return Response(questions_data(fetch(request, Enterprise.objects, pk)))

    @documented("Записать ответы в парк и на участки с этими моделями", GapAnswers, AnsweredGaps)
    def post(self, request: Request, pk: int) -> Response:
        enterprise, given = fetch(request, Enterprise.objects, pk), body(request, GapAnswers)
        changed = questions.questions_answer(
            user_of(request), enterprise, given.version, given.answers, given.inventories
        )
        return Response(questions_data(enterprise) | {"changed_sites": changed})


def _absences(inventory: Inventory) -> Response:
    fleet = Fleet.objects.of(inventory.facility.enterprise)
    return Response(
        inventory_absences(inventory, fleet, use_of(inventory), depot_sites_of(inventory)).as_data()
    )


class FleetPlacingApi(APIView):
    @documented(
        "Что есть в парке, но не на участках, и что оставлено без учёта намеренно", response=AbsentLines
    )
    def get(self, request: Request, pk: int) -> Response:
        return _absences(fetch(request, Inventory.objects, pk))

    @documented(
        "Разместить эти машины на участках, оставить без учёта или вернуть в список", Placing, AbsentLines
    )
    def post(self, request: Request, pk: int) -> Response:
        inventory = fetch(request, Inventory.objects, pk)
        placing.absences_answer(user_of(request), inventory, body(request, Placing))
        return _absences(inventory)
