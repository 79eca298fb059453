from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render

LOCKED_OUT = "Слишком много неудачных попыток входа. Повторите через 15 минут."


def locked_out(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": LOCKED_OUT}, status=429, json_dumps_params={"ensure_ascii": False})
    return render(request, "accounts/login.html", {"locked_out": LOCKED_OUT}, status=429)
