import logging

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import Error
from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_safe

from inventory.jobs.broker import queue_lengths
from inventory.jobs.sweeping import jobs_are_stuck

logger = logging.getLogger(__name__)


@login_not_required
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    """Without the broker or the workers people can still edit, so only a lost database answers 503."""
    broker = "unused" if not settings.REDIS_URL else "down" if queue_lengths() is None else "ok"
    try:
        jobs = "stuck" if jobs_are_stuck() else "ok"
    except Error as fault:
        logger.error("the database failed: %s", fault)
        return JsonResponse(
            {"status": "down", "database": "down", "broker": broker, "jobs": "unknown"}, status=503
        )
    status = "degraded" if broker == "down" or jobs == "stuck" else "ok"
    return JsonResponse({"status": status, "database": "ok", "broker": broker, "jobs": jobs})
