from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.access import fetch, require_editor, user_of
from inventory.fleets.listings import Listing, answer_data, answers_of, listings
from inventory.fleets.models import ModelAnswer, OwnModel, current_reference
from inventory.fleets.replies import CatalogueEntry, CataloguePage, RememberedAnswers
from inventory.fleets.services import answers, catalogue
from inventory.web.api import body, documented, versioned, versioned_body
from inventory.web.pages import page_of
from methods.fleet.catalogue import NOTICE, CatalogueModel


def _answer(own: OwnModel, status: int = 200) -> Response:
    return Response(Listing(own.design, own).as_data(current_reference()), status=status)


class CatalogueApi(APIView):
    @documented(
        "Каталог моделей с нестрогим поиском; id есть только у своих моделей",
        response=CataloguePage,
        query=["q", "page"],
    )
    def get(self, request: Request) -> Response:
        page = page_of(request, listings(user_of(request), request.GET.get("q", "")))
        reference = current_reference()
        results = [listing.as_data(reference) for listing in page]
        return Response({"notice": NOTICE, "count": page.paginator.count, "results": results})

    @documented("Добавить свою модель", CatalogueModel, CatalogueEntry, 201)
    def post(self, request: Request) -> Response:
        user = require_editor(user_of(request))
        return _answer(catalogue.own_model_create(user, body(request, CatalogueModel)), 201)


class OwnModelApi(APIView):
    @documented("Своя модель", response=CatalogueEntry)
    def get(self, request: Request, pk: int) -> Response:
        return _answer(fetch(request, OwnModel.objects, pk))

    @documented("Изменить свою модель; нужно поле version", versioned(CatalogueModel), CatalogueEntry)
    def put(self, request: Request, pk: int) -> Response:
        own = fetch(request, OwnModel.objects, pk)
        return _answer(
            catalogue.own_model_update(user_of(request), own, *versioned_body(request, CatalogueModel))
        )

    @documented("Удалить свою модель", status=204)
    def delete(self, request: Request, pk: int) -> Response:
        catalogue.own_model_delete(user_of(request), fetch(request, OwnModel.objects, pk))
        return Response(status=204)


class ModelAnswersApi(APIView):
    @documented(
        "Ответы о моделях, запомненные для следующих списков", response=RememberedAnswers, query=["q", "page"]
    )
    def get(self, request: Request) -> Response:
        page, reference = (
            page_of(request, answers_of(user_of(request), request.GET.get("q", ""))),
            current_reference(),
        )
        return Response(
            {"count": page.paginator.count, "results": [answer_data(each, reference) for each in page]}
        )


class ModelAnswerApi(APIView):
    @documented("Забыть ответ о модели; парки не меняются", status=204)
    def delete(self, request: Request, pk: int) -> Response:
        answers.answer_forget(user_of(request), fetch(request, ModelAnswer.objects, pk))
        return Response(status=204)
