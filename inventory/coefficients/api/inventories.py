from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from inventory.accounts.access import fetch, find, require_owner, user_of
from inventory.coefficients import moving, usage
from inventory.coefficients.access import target_edition
from inventory.coefficients.inputs import BulkMove, Move
from inventory.coefficients.replies import BlockedMove, MovePreview, UsedCells
from inventory.coefficients.services.checks import checks_in_force
from inventory.coefficients.services.moves import EditionMove
from inventory.jobs.api import accepted
from inventory.sources.models import Inventory
from inventory.web.api import OR_JOB, body, documented, prefers_job
from methods.models import Edition


class InventoryEditionApi(APIView):
    @documented(
        "Итоги до и после перехода на редакцию; по умолчанию на действующую",
        response=MovePreview,
        query=["edition"],
        job_if_preferred=True,
    )
    def get(self, request: Request, pk: int) -> Response:
        inventory, edition = fetch(request, Inventory.objects, pk), target_edition(request)
        move = EditionMove(user_of(request), inventory, edition)
        if prefers_job(request.META) and move.is_slow_to_preview():
            return accepted(move.preview_job(restart=True))
        return Response(move.preview_reply())

    @documented(
        "Перевести инвентаризацию на редакцию",
        Move,
        status=204,
        also={409: BlockedMove},
        job_if_preferred=True,
    )
    def post(self, request: Request, pk: int) -> Response:
        inventory, given = fetch(request, Inventory.objects, pk), body(request, Move)
        edition = find(Edition.objects.published(), given.edition)
        move = EditionMove(user_of(request), inventory, edition)
        if prefers_job(request.META) and move.is_slow():
            return accepted(move.start(accept_errors=given.accept_errors))
        move.carry_out(accept_errors=given.accept_errors)
        return Response(status=204)


class BulkMoveApi(APIView):
    @documented("Перевести на редакцию все открытые инвентаризации организации", BulkMove, status=202)
    def post(self, request: Request) -> Response:
        user, given = require_owner(user_of(request)), body(request, BulkMove)
        edition = find(Edition.objects.published(), given.edition)
        return accepted(moving.bulk_move_start(user, edition, preview=given.preview))


class UsedCellsApi(APIView):
    @documented(
        "Коэффициенты инвентаризации по убыванию веса; 202, пока список составляется",
        response=UsedCells,
        also=OR_JOB,
    )
    def get(self, request: Request, pk: int) -> Response:
        inventory, user = fetch(request, Inventory.objects, pk), user_of(request)
        weights, content = usage.usage_at_hand(inventory), inventory.conditions.edition
        if weights is None:
            return accepted(usage.usage_job(user, inventory, restart=True))
        used = usage.used_cells(inventory, weights, checks_in_force(content, user.organisation_id))
        cells = [
            {**content.describe_cell(*u.place), "tonnes": u.tonnes, "check": u.check and str(u.check)}
            for u in used
        ]
        return Response({"edition": inventory.edition_id, **usage.check_counts(used), "cells": cells})
