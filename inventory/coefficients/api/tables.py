from django.http import HttpResponse
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.access import user_of
from inventory.coefficients.access import edition_managed, edition_seen, table_in
from inventory.coefficients.inputs import CellEdits, NewRow, Restoration, RowEdit, RowRemoval, row_model
from inventory.coefficients.replies import ChangedCells, TableContent
from inventory.coefficients.services import drafts
from inventory.coefficients.services.checks import checks_in_force
from inventory.web.api import UPLOAD, XLSX_FILE, body, documented, download, uploaded
from methods.core.findings import InputError
from methods.editions import rules
from methods.editions.places import Place
from methods.editions.workbook import table_workbook
from methods.models import Edition

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def _draft_with(request: Request, pk: int, table: str) -> Edition:
    draft = edition_managed(request, pk)
    table_in(draft, table)
    return draft


class TableApi(APIView):
    @documented("Строки и ячейки таблицы с отметками о сверке", response=TableContent)
    def get(self, request: Request, pk: int, table: str) -> Response:
        edition = edition_seen(request, pk)
        found, content = table_in(edition, table), edition.load()
        checks = {
            key: str(c) for key, c in checks_in_force(content, user_of(request).organisation_id).items()
        }
        rows = []
        for key, row in found.rows.items():
            cells = [content.describe_cell(table, key, column) for column in row.cells]
            cells = [{**cell, "check": checks.get(cell["key"])} for cell in cells]
            rows.append({"key": key, "title": row.title, "attributes": row.attributes, "cells": cells})
        return Response({"title": found.title, "method": found.method, "rows": rows})


class CellsApi(APIView):
    @documented("Изменить ячейки черновика: все или ни одной", CellEdits, ChangedCells)
    def post(self, request: Request, pk: int) -> Response:
        draft = edition_managed(request, pk)
        return Response({"changed": drafts.cells_edit(user_of(request), draft, body(request, CellEdits))})


class TableFileApi(APIView):
    @documented("Таблица в XLSX", response=XLSX_FILE)
    def get(self, request: Request, pk: int, table: str) -> HttpResponse:
        edition = edition_seen(request, pk)
        name = f"{table_in(edition, table).title}.xlsx"
        return download(table_workbook(edition.load(), table), name, XLSX)

    @documented("Загрузить исправленную таблицу в черновик: XLSX, XLS, ODS или CSV", UPLOAD, ChangedCells)
    def post(self, request: Request, pk: int, table: str) -> Response:
        draft = _draft_with(request, pk, table)
        return Response(
            {"changed": drafts.table_upload(user_of(request), draft, table, uploaded(request)[1])}
        )


class TableRestoreApi(APIView):
    @documented("Вернуть встроенную таблицу, строку или ячейку", Restoration, ChangedCells)
    def post(self, request: Request, pk: int, table: str) -> Response:
        draft, given = _draft_with(request, pk, table), body(request, Restoration)
        place = Place(table, given.row, given.column)
        return Response({"changed": drafts.builtin_restore(user_of(request), draft, place)})


class RowsApi(APIView):
    @documented("Добавить пустую строку: key_1, key_2…, title, свойства строки и source", NewRow, status=204)
    def post(self, request: Request, pk: int, table: str) -> Response:
        return self._save(request, pk, table, is_new=True)

    @documented("Изменить название и свойства строки: row, title, свойства и source", RowEdit, status=204)
    def put(self, request: Request, pk: int, table: str) -> Response:
        return self._save(request, pk, table, is_new=False)

    def _save(self, request: Request, pk: int, table: str, *, is_new: bool) -> Response:
        draft = _draft_with(request, pk, table)
        if table not in rules.OPEN:
            raise InputError("Строки этой таблицы заданы методикой: менять можно только значения")
        drafts.row_save(
            user_of(request), draft, table, body(request, row_model(table, is_new=is_new)).model_dump()
        )
        return Response(status=204)


class RowRemovalApi(APIView):
    @documented("Удалить строку; у класса автомобилей — все три", RowRemoval, ChangedCells)
    def post(self, request: Request, pk: int, table: str) -> Response:
        draft, given = _draft_with(request, pk, table), body(request, RowRemoval)
        return Response(
            {"changed": drafts.row_remove(user_of(request), draft, Place(table, given.row), given.source)}
        )
