from typing import Any

from django.db.models import Count, Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from inventory.sources.models import COUNTED
from inventory.sources.views.inventories import header_form, inventory_context
from inventory.streets.ranking import Ranking
from inventory.streets.services import street_sites
from inventory.web.pages import page_of
from methods.core.numbers import fixed
from methods.explaining.charts import COLOURS, Bar, bar_chart
from methods.explaining.gross_period import YEAR
from methods.traffic.columns import COLUMNS
from methods.traffic.modes import MODES, UNSPLIT

SECTIONS_ON_A_PAGE = 20
_TITLES = {**MODES, UNSPLIT: "Без разбивки"}
_DRIVING = 3  # running, stops and idling have a colour each; the rest share the last


def streets(request: HttpRequest, pk: int) -> HttpResponse:
    context = inventory_context(request, pk)
    inventory, substance = context["inventory"], request.GET.get("substance") or None
    if substance is not None and substance not in inventory.conditions.substances:
        raise Http404("Нет такого вещества")
    # An empty part, unlike an absent one, shows its fields.
    opened = {"study": {}} | inventory.header
    context["declared"] = header_form(request, inventory, "study") | {"value": opened}
    context["substance"] = inventory.conditions.substances.get(substance)
    context["outside"] = street_sites(inventory).aggregate(
        variants=Count("pk", filter=~COUNTED), faulty=Count("pk", filter=COUNTED & Q(error_count__gt=0))
    )
    if not context["recomputing"]:
        context |= _ranked(
            request,
            Ranking(inventory, substance, request.GET.get("period", YEAR)),
            context["precision"].gross_t,
        )
    return render(request, "streets/streets.html", context)


def _ranked(request: HttpRequest, ranking: Ranking, decimals: int) -> dict[str, Any]:
    page = page_of(request, ranking.places, SECTIONS_ON_A_PAGE)
    sections = ranking.sections(list(page))
    shown = [
        name for at, name in enumerate(_TITLES) if at < _DRIVING or any(s["parts"][name] for s in sections)
    ]
    legend = [_TITLES[name] for name in shown[:_DRIVING]]
    if rest := [_TITLES[name].lower() for name in shown[_DRIVING:]]:
        legend.append(" и ".join(rest).capitalize())
    return {
        "ranking": ranking,
        "page": page,
        "modes": [_TITLES[name] for name in shown],
        "rows": [(section, [section["parts"][name] for name in shown]) for section in sections],
        "legend": list(zip(legend, COLOURS, strict=False)),
        "chart": bar_chart("Выброс участков по режимам движения, т", [_bar(s, decimals) for s in sections]),
    }


def _bar(section: dict[str, Any], decimals: int) -> Bar:
    parts = list(section["parts"].values())
    label, text = f"{section['code']} {section['name']}", fixed(section["gross_t"], decimals)
    return Bar(label, [*parts[:_DRIVING], sum(parts[_DRIVING:])], text)


def network_import(request: HttpRequest, pk: int) -> HttpResponse:
    routes = {"preview": "api-streets-preview", "save": "api-streets-import", "next": "streets"}
    config = {name: reverse(route, args=[pk]) for name, route in routes.items()}
    context = inventory_context(request, pk) | {"columns": COLUMNS, "config": config}
    return render(request, "streets/import.html", context)
