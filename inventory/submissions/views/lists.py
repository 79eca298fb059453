"""The queue, notices, and a regulator's accepted emissions."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from inventory.accounts.access import user_of
from inventory.sources.summaries import CHART_BARS
from inventory.submissions.accepted import Year, accepted_years, periods_of
from inventory.submissions.models import Notice, State, Submission
from inventory.submissions.queue import queue
from inventory.submissions.services.notices import editors_of
from inventory.web.pages import page_of, whole_number
from methods.core.numbers import fixed
from methods.core.paperwork import Precision
from methods.explaining.charts import Bar, bar_chart
from methods.explaining.gross_period import YEAR, period_unit

_PRECISION = Precision()


def submissions(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    default_state = "open" if user.is_regulator else ""
    years = Submission.objects.visible_to(user).order_by("-year").values_list("year", flat=True).distinct()
    reviewers = editors_of(user.organisation_id) if user.is_regulator else ()
    context = {
        "page": page_of(request, queue(user, request.GET, default_state)),
        "state": request.GET.get("state", default_state),
        "states": [("open", "ждут решения"), *State.choices],
        "years": [str(year) for year in years],
        "reviewers": [(str(reviewer.pk), reviewer) for reviewer in reviewers],
    }
    return render(request, "submissions/queue.html", context)


def notices(request: HttpRequest) -> HttpResponse:
    page = page_of(request, Notice.objects.visible_to(user_of(request)))
    return render(request, "submissions/notices.html", {"page": page})


def _chart(title: str, tonnes: list[tuple[str, float]]) -> str:
    return bar_chart(title, [Bar(label, [t], fixed(t, _PRECISION.gross_t)) for label, t in tonnes])


def _chosen(years: list[Year], number: int | None) -> Year | None:
    return next((year for year in years if year.year == number), None)


def accepted(request: HttpRequest) -> HttpResponse:
    years = accepted_years(user_of(request))
    if not years:
        return render(request, "submissions/accepted.html")
    year = _chosen(years, whole_number(request.GET.get("year"))) or years[0]
    largest = [(emitter.name, emitter.totals.total_t) for emitter in year.enterprises[:CHART_BARS]]
    context = {
        "years": years,
        "year": year,
        "totals": year.totals,
        "precision": _PRECISION,
        "page": page_of(request, year.enterprises),
        "years_chart": _chart("Выбросы по годам, т/год", [(str(y.year), y.totals.total_t) for y in years]),
        "substances_chart": year.totals.chart(_PRECISION.gross_t),
        "enterprises_chart": _chart("Выбросы по предприятиям, т/год", largest),
    }
    return render(request, "submissions/accepted.html", context)


def accepted_breakdown(request: HttpRequest, number: int) -> HttpResponse:
    """The submissions behind a substance's total for a year."""
    year, key = _chosen(accepted_years(user_of(request)), number), request.GET.get("substance", "")
    period = request.GET.get("period") or YEAR
    parts = [each for each in year.totals.periods if each.period == period] if year else []
    rows = [row for each in parts for row in (*each.counted, *each.apart)]
    total = next((row for row in rows if row[0].key == key), None)
    if year is None or total is None:
        raise Http404
    shares = (
        (s, periods_of(s).get(period, {}).get(key))
        for emitter in year.enterprises
        for s in emitter.submissions
    )
    page = page_of(request, sorted(((s, t) for s, t in shares if t is not None), key=lambda row: -row[1]))
    context = {"year": year, "substance": total[0], "total": total[1], "page": page, "precision": _PRECISION}
    return render(request, "submissions/accepted_breakdown.html", context | {"unit": period_unit(period)})
