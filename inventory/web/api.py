"""Helpers of API views. Bodies are declared as the engine's models; replies as serializers or shapes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, TypeVar

from django.db.models import QuerySet
from django.http import HttpResponse, QueryDict
from django.utils.http import content_disposition_header
from drf_spectacular.utils import extend_schema
from pydantic import Field, create_model
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from inventory.web.replies import StartedJob
from methods.core.fields import About, Model
from methods.core.findings import InputError, error
from methods.core.reference import Reference
from methods.core.shapes import Shape, TypedDict
from methods.core.validation import validated
from methods.jsonfile import check_size, load_json, storable_text

AnyModel = TypeVar("AnyModel", bound=Model)
Handler = TypeVar("Handler", bound=Callable[..., Any])
JSON = "application/json"
MULTIPART = "multipart/form-data"
OR_JOB = {202: StartedJob}


@dataclass(frozen=True)
class Download:
    """A reply that is a file."""

    media_type: str


File = Annotated[str, Field(json_schema_extra={"format": "binary"})]


class Upload(TypedDict):
    file: File


FILE = Download("application/octet-stream")
XLSX_FILE = Download("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet")
UPLOAD = {MULTIPART: Upload}


@dataclass(frozen=True)
class Operation:
    request: Shape
    replies: Mapping[int, Shape]
    query: Sequence[str]
    job_if_preferred: bool = False


def documented(
    summary: str,
    request: Shape = None,
    response: Shape = None,
    status: int = 200,
    query: Sequence[str] = (),
    also: Mapping[int, Shape] | None = None,
    job_if_preferred: bool = False,
) -> Callable[[Handler], Handler]:
    """The route's entry in the OpenAPI document.

    request:  the body's model, or shapes by media type.
    response: a shape, a serializer or a Download. Statuses 202 and 204 need none.
    also:     other replies by status, such as OR_JOB. The usual refusals are added to every route.
    job_if_preferred: the handler asks `prefers_job`, and may then answer 202.
    """
    replies = {status: OR_JOB.get(status, response), **(OR_JOB if job_if_preferred else {}), **(also or {})}

    def decorate(handler: Handler) -> Handler:
        vars(handler)["operation"] = Operation(request, replies, query, job_if_preferred)
        name = handler.__qualname__.replace("Api.", ".")
        return extend_schema(operation_id=name, summary=summary, request=None, responses={})(handler)

    return decorate


def prefers_job(meta: Mapping[str, Any]) -> bool:
    """`Prefer: respond-async`, of RFC 7240. Without it a route answers as it did in release 1.0.0."""
    preferences = str(meta.get("HTTP_PREFER", "")).lower().split(",")
    return any(each.partition(";")[0].strip() == "respond-async" for each in preferences)


@cache
def versioned(model: type[Model]) -> Shape:
    """The shape of the body that `versioned_body` reads."""
    version: Any = Annotated[int, About("Версия", hint="В запросе — та, которую вы изменяете")]
    return create_model(f"Versioned{model.__name__}", __base__=model, version=(version, ...))


def body(request: Request, model: type[AnyModel], reference: Reference | None = None) -> AnyModel:
    data = request.data
    return validated(model, data.dict() if isinstance(data, QueryDict) else data, reference)


def versioned_body(
    request: Request, model: type[AnyModel], reference: Reference | None = None
) -> tuple[AnyModel, int]:
    """A body with the `version` that the user was looking at beside the model's fields."""
    data = dict(request.data) if isinstance(request.data, dict) else {}
    version = data.pop("version", None)
    if type(version) is not int:
        raise InputError([error("Поле version: укажите версию, которую вы изменяете", "version")])
    return validated(model, data, reference), version


def uploaded(request: Request) -> tuple[str, bytes]:
    """The name and the content of the multipart field `file`."""
    file = request.FILES.get("file")
    if file is None:
        raise InputError("Приложите файл в поле file")
    check_size(file.size or 0)
    return storable_text(file.name or ""), file.read()


def json_document(request: Request) -> Any:
    """A JSON file, sent as the body or uploaded."""
    return (
        load_json(uploaded(request)[1])
        if isinstance(request.data, QueryDict) and request.FILES
        else request.data
    )


def paged(request: Request, queryset: "QuerySet[Any]", serializer: type[BaseSerializer[Any]]) -> Response:
    paginator = PageNumberPagination()
    paginator.page_size = 100
    page = paginator.paginate_queryset(queryset, request)
    return paginator.get_paginated_response(serializer(page, many=True).data)


def download(content: bytes, name: str, content_type: str = "application/octet-stream") -> HttpResponse:
    """Always an attachment, so that a user's file is never shown as a page of ours."""
    safe_name = "".join(c if c.isprintable() and c not in '\\/:*?"<>|' else "_" for c in name)
    disposition = content_disposition_header(True, safe_name) or "attachment"
    return HttpResponse(content, content_type=content_type, headers={"Content-Disposition": disposition})
