from typing import TypeVar

from django.http import QueryDict
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.access import fetch, user_of
from inventory.enterprises.models import Enterprise
from inventory.fleets.api.fleets import fleet_data
from inventory.fleets.inputs import SheetImport, SheetReading
from inventory.fleets.models import current_reference
from inventory.fleets.services import lists
from inventory.web.api import documented, uploaded
from methods.core.jsonfile import load_json
from methods.core.validation import validated
from methods.fleet.classes import class_title
from methods.fleet.reader import fleet_units
from methods.sheets import Sheet, read_pasted, read_sheets

Reading = TypeVar("Reading", bound=SheetReading)
_HOW = "файл в поле file и это тело как JSON в поле options либо вставленные ячейки в text"


def _sent(request: Request, model: type[Reading]) -> tuple[list[Sheet], Reading]:
    """The list comes with every request, so nothing is stored until it is confirmed."""
    data = request.data
    given = validated(
        model, load_json(str(data.get("options", "{}")).encode()) if isinstance(data, QueryDict) else data
    )
    return read_sheets(uploaded(request)[1]) if given.text is None else [read_pasted(given.text)], given


class FleetPreviewApi(APIView):
    @documented(f"Прочитать список машин, ничего не сохраняя: {_HOW}", SheetReading)
    def post(self, request: Request, pk: int) -> Response:
        enterprise = fetch(request, Enterprise.objects, pk)
        read = lists.list_read(user_of(request), enterprise, *_sent(request, SheetReading))
        previewed, reference = read.previewed, current_reference()
        classes = {repr(row["class"]): row["class"] for row in previewed["rows"]}
        titles = {key: fields and class_title(fields, reference) for key, fields in classes.items()}
        rows = [row | {"title": titles[repr(row["class"])]} for row in previewed["rows"]]
        is_comparable = previewed["ready"] and read.fleet.units
        changes = list(read.former.changes(fleet_units(previewed))) if is_comparable else []
        fleet = {"version": read.fleet.version, "lines": len(read.fleet.units), "changes": changes}
        return Response(previewed | {"rows": rows, "fleet": fleet})


class FleetImportApi(APIView):
    @documented(f"Добавить список машин к парку или заменить им парк: {_HOW}", SheetImport)
    def post(self, request: Request, pk: int) -> Response:
        enterprise = fetch(request, Enterprise.objects, pk)
        fleet = lists.list_import(user_of(request), enterprise, *_sent(request, SheetImport))
        return Response(fleet_data(fleet))
