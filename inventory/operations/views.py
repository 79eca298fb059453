import logging
import sys

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import Error
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.views.decorators.http import require_safe
from django.views.defaults import server_error

from inventory.jobs.broker import queue_lengths
from inventory.jobs.sweeping import jobs_are_stuck
from inventory.operations.disk import disk_state
from inventory.web.disk import DISK_FULL, met_full_disk

logger = logging.getLogger(__name__)


@login_not_required
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    """Only a lost database answers 503. Without jobs people can still edit, and with a full disk they can read."""
    broker = "unused" if not settings.REDIS_URL else "down" if queue_lengths() is None else "ok"
    try:
        jobs = "stuck" if jobs_are_stuck() else "ok"
    except Error as fault:
        logger.error("the database failed: %s", fault)
        disk = "full" if met_full_disk(fault) else "unknown"
        return JsonResponse(
            {"status": "down", "database": "down", "broker": broker, "jobs": "unknown", "disk": disk},
            status=503,
        )
    disk = disk_state()
    status = "degraded" if broker == "down" or jobs != "ok" or disk != "ok" else "ok"
    return JsonResponse({"status": status, "database": "ok", "broker": broker, "jobs": jobs, "disk": disk})


def crashed(request: HttpRequest) -> HttpResponse:
    """Django calls it for an error in any view or middleware. The page is drawn without the database."""
    if not met_full_disk(sys.exception()):
        return server_error(request)
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": DISK_FULL}, status=503, json_dumps_params={"ensure_ascii": False})
    return HttpResponse(render_to_string("503.html", {"cause": DISK_FULL}), status=503)
