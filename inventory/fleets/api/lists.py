from typing import Any

from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.models import User
from inventory.enterprises.models import Enterprise
from inventory.fleets.api.fleets import fleet_data
from inventory.fleets.inputs import ListUpload, SheetImport, SheetReading
from inventory.fleets.models import current_reference
from inventory.fleets.replies import ListPreview, ReviewedFleet
from inventory.fleets.services import lists
from inventory.imports.flow import ImportFlow
from inventory.imports.inputs import TableUpload
from inventory.web.api import JSON, MULTIPART, documented
from methods.fleet.classes import class_title
from methods.fleet.reader import fleet_units

_HOW = "файл в поле file и это тело как JSON в поле options либо вставленные ячейки в text"


def _preview(enterprise: Enterprise, read: lists.ReadList) -> dict[str, Any]:
    previewed, reference = read.previewed, current_reference()
    classes = {repr(row["class"]): row["class"] for row in previewed["rows"]}
    titles = {key: fields and class_title(fields, reference) for key, fields in classes.items()}
    rows = [row | {"title": titles[repr(row["class"])]} for row in previewed["rows"]]
    is_comparable = previewed["ready"] and read.fleet.units
    changes = list(read.former.changes(fleet_units(previewed))) if is_comparable else []
    fleet = {"version": read.fleet.version, "lines": len(read.fleet.units), "changes": changes}
    return previewed | {"rows": rows, "fleet": fleet}


def _save(user: User, enterprise: Enterprise, read: lists.ReadList, given: SheetImport) -> dict[str, Any]:
    return fleet_data(lists.list_import(user, enterprise, read, given))


FLOW = ImportFlow(Enterprise.objects, SheetReading, SheetImport, lists.list_read, _preview, _save)


class FleetPreviewApi(APIView):
    @documented(
        f"Прочитать список машин, ничего не сохраняя: {_HOW}",
        {JSON: SheetReading, MULTIPART: TableUpload},
        ListPreview,
    )
    def post(self, request: Request, pk: int) -> Response:
        return FLOW.previewed(request, pk)


class FleetImportApi(APIView):
    @documented(
        f"Добавить список машин к парку или заменить им парк: {_HOW}",
        {JSON: SheetImport, MULTIPART: ListUpload},
        ReviewedFleet,
    )
    def post(self, request: Request, pk: int) -> Response:
        return FLOW.confirmed(request, pk)
