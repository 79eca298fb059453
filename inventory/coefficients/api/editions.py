from typing import Any

from django.http import HttpResponse
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.access import require_admin, user_of
from inventory.coefficients import impact
from inventory.coefficients.access import edition_managed, edition_seen
from inventory.coefficients.inputs import CarryingOver, DraftTitle, NewDraft, Publication
from inventory.coefficients.replies import EditionChanges, EditionImpact, TableHeading, UnconfirmedDoubts
from inventory.coefficients.services import drafts, publishing
from inventory.jobs.api import accepted
from inventory.jobs.models import Job
from inventory.web.api import JSON, UPLOAD, body, documented, download, json_document, paged
from inventory.web.replies import Page
from methods.core.shapes import TypedDict, extending
from methods.editions.difference import cell_changes, row_changes
from methods.editions.file import EditionFile, edition_file
from methods.models import Edition


class EditionSerializer(serializers.ModelSerializer[Edition]):
    class Meta:
        model = Edition
        fields = ["id", "title", "digest", "created_at", "published_at"]


@extending(Page[EditionSerializer])
class Editions(TypedDict):
    current: int


@extending(EditionSerializer)
class EditionDetail(TypedDict):
    is_current: bool
    tables: dict[str, TableHeading]


def _described(edition: Edition, status: int = 200) -> Response:
    tables = {name: {"title": t.title, "method": t.method} for name, t in edition.load().tables.items()}
    is_current = edition == Edition.objects.current()
    return Response({**EditionSerializer(edition).data, "is_current": is_current, "tables": tables}, status)


class EditionsApi(APIView):
    @documented("Редакции коэффициентов; current — действующая", response=Editions)
    def get(self, request: Request) -> Response:
        current = Edition.objects.current()
        response = paged(request, Edition.objects.visible_to(user_of(request)), EditionSerializer)
        response.data["current"] = current.pk
        return response

    @documented("Начать черновик", NewDraft, EditionDetail, 201)
    def post(self, request: Request) -> Response:
        user, given = require_admin(user_of(request)), body(request, NewDraft)
        base = edition_seen(request, given.base) if given.base else Edition.objects.current()
        corrected = edition_seen(request, given.corrections_from) if given.corrections_from else None
        return _described(drafts.draft_create(user, given.title, base, corrected), 201)


class EditionImportApi(APIView):
    @documented("Загрузить файл редакции как черновик", {JSON: EditionFile, **UPLOAD}, EditionDetail, 201)
    def post(self, request: Request) -> Response:
        return _described(drafts.draft_import(require_admin(user_of(request)), json_document(request)), 201)


class EditionApi(APIView):
    @documented("Редакция и список её таблиц", response=EditionDetail)
    def get(self, request: Request, pk: int) -> Response:
        return _described(edition_seen(request, pk))

    @documented("Переименовать черновик", DraftTitle, EditionDetail)
    def put(self, request: Request, pk: int) -> Response:
        draft = edition_managed(request, pk)
        return _described(drafts.draft_rename(user_of(request), draft, body(request, DraftTitle).title))

    @documented("Удалить черновик", status=204)
    def delete(self, request: Request, pk: int) -> Response:
        drafts.draft_delete(user_of(request), edition_managed(request, pk))
        return Response(status=204)


class EditionFileApi(APIView):
    @documented("Редакция одним файлом", response=EditionFile)
    def get(self, request: Request, pk: int) -> HttpResponse:
        edition = edition_seen(request, pk)
        return download(edition_file(edition.load()), f"{edition.title[:100]}.json", "application/json")


def _heading(row: Any) -> dict[str, Any] | None:
    return {"title": row.title, "attributes": row.attributes} if row else None


class EditionChangesApi(APIView):
    @documented(
        "Различия по ячейкам; у черновика также ошибки и то, что надо подтвердить", response=EditionChanges
    )
    def get(self, request: Request, pk: int) -> Response:
        review = publishing.Review.of(edition_seen(request, pk))
        sides = review.against.load(), review.edition.load()
        cells = [
            {"cell": place.key, "before": old and vars(old), "after": new and vars(new)}
            for place, old, new in cell_changes(*sides)
        ]
        rows = [
            {"table": place.table, "row": place.row, "before": _heading(old), "after": _heading(new)}
            for place, old, new in row_changes(*sides)
        ]
        findings = {
            name: [found.as_data() for found in getattr(review, name)] for name in ("errors", "doubts")
        }
        clashes = [place.key for place in review.carried.clashes] if review.carried else []
        compared = {"review": review.token, "against": review.against.pk, "cells": cells, "rows": rows}
        return Response({**compared, **findings, "is_behind": bool(review.carried), "clashes": clashes})


class EditionCarryApi(APIView):
    @documented("Перенести правки черновика на действующую редакцию", CarryingOver, EditionDetail)
    def post(self, request: Request, pk: int) -> Response:
        draft, given = edition_managed(request, pk), body(request, CarryingOver)
        return _described(publishing.draft_carry_over(user_of(request), draft, given.review))


class EditionImpactApi(APIView):
    @documented(
        "Влияние черновика на инвентаризации; state — null, пока его не оценивали", response=EditionImpact
    )
    def get(self, request: Request, pk: int) -> Response:
        draft = edition_managed(request, pk)
        job = impact.impact_job(draft)
        summary = impact.impact_summary(draft, job) if job and job.state == Job.State.DONE else {}
        return Response({"state": job and job.state, **summary})

    @documented("Оценить влияние черновика", status=202)
    def post(self, request: Request, pk: int) -> Response:
        return accepted(impact.impact_start(user_of(request), edition_managed(request, pk)))


class EditionPublishApi(APIView):
    @documented(
        "Опубликовать черновик после оценки влияния",
        Publication,
        EditionDetail,
        also={409: UnconfirmedDoubts},
    )
    def post(self, request: Request, pk: int) -> Response:
        draft = edition_managed(request, pk)
        return _described(publishing.draft_publish(user_of(request), draft, body(request, Publication)))


class EditionCurrentApi(APIView):
    @documented("Сделать редакцию действующей: с неё начинаются новые инвентаризации", response=EditionDetail)
    def post(self, request: Request, pk: int) -> Response:
        edition = edition_managed(request, pk)
        publishing.edition_make_current(user_of(request), edition)
        return _described(edition)
