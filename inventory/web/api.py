"""Helpers of API views. Bodies are declared as the engine's models; answers by serializers."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from django.db.models import QuerySet
from django.http import HttpResponse, QueryDict
from django.utils.http import content_disposition_header
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from methods.core.fields import Model
from methods.core.findings import InputError, error
from methods.core.jsonfile import check_size, load_json, storable_text
from methods.core.reference import Reference
from methods.core.validation import validated

AnyModel = TypeVar("AnyModel", bound=Model)
Handler = TypeVar("Handler", bound=Callable[..., Any])
OBJECT = OpenApiTypes.OBJECT
FILE = OpenApiTypes.BINARY
UPLOAD = {
    "multipart/form-data": {"type": "object", "properties": {"file": {"type": "string", "format": "binary"}}}
}


def documented(
    summary: str, request: Any = None, response: Any = OBJECT, status: int = 200, query: Sequence[str] = ()
) -> Callable[[Handler], Handler]:
    """The route's entry on the OpenAPI page."""

    def decorate(handler: Handler) -> Handler:
        describe = extend_schema(
            operation_id=handler.__qualname__.replace("Api.", "."),
            summary=summary,
            request=request,
            responses={status: None if status == 204 else response},
            parameters=[OpenApiParameter(name, str) for name in query],
        )
        return describe(handler)

    return decorate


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
