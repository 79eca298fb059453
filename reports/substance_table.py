"""The table of substances on «Итоги», and the way from its total to that of form 2-ТП."""

from collections.abc import Mapping
from typing import Any

from django.http import Http404

from inventory.sources.cache import until_changed
from inventory.sources.models import Inventory
from inventory.sources.services.results import inventory_outline
from methods.core.substances import grand_total
from methods.explaining.gross_period import YEAR, only_period, tonnes_by_period
from reports.cache import live_form
from reports.documents.form_2tp.form import AirForm
from reports.documents.form_2tp.tonnes import Tonnes
from reports.documents.order_871.survey import Survey
from reports.documents.order_871.totals import Emitted, emitted_by, limit_notes, outside_totals
from reports.replies import FormDifference, PeriodSubstances, SubstanceTable, SubstanceTotal

SCOPES = {"all": "Все источники", "stationary": "Стационарные", "mobile": "Передвижные"}


def chosen_scope(query: Mapping[str, Any]) -> str:
    scope: str = query.get("sources") or "all"
    if scope not in SCOPES:
        raise Http404(f"Таких источников (sources) нет; есть {', '.join(SCOPES)}")
    return scope


@until_changed
def live_substance_tables(inventory: Inventory) -> dict[str, SubstanceTable]:
    """By the keys of `SCOPES`."""
    dossier = inventory_outline(inventory)
    periods: dict[str, list[PeriodSubstances]] = {scope: [] for scope in SCOPES}
    for period in tonnes_by_period(dossier.file, dossier.results):
        survey = Survey(only_period(dossier, period), dossier.header.precision)
        scopes = {"stationary": survey.stationary, "mobile": survey.mobile}
        for scope, sources in (scopes | {"all": survey.stationary + survey.mobile}).items():
            if emitted := emitted_by(sources, survey):
                periods[scope].append(_period(period, emitted, survey))
    yearly = {
        scope: sum(each["total_t"] for each in own if each["period"] == YEAR)
        for scope, own in periods.items()
    }
    difference = _difference(live_form(inventory).form, yearly)
    return {scope: SubstanceTable(periods=own, form_2tp=difference) for scope, own in periods.items()}


def _period(period: str, emitted: list[Emitted], survey: Survey) -> PeriodSubstances:
    listed = [each.substance for each in emitted]
    return PeriodSubstances(
        period=period,
        substances=list(map(_row, emitted)),
        total_t=grand_total(
            {each.substance.key: each.gross_t for each in emitted}, survey.dossier.substances
        ),
        notes=[*outside_totals(listed), *limit_notes(listed)],
    )


def _row(emitted: Emitted) -> SubstanceTotal:
    substance = emitted.substance
    return SubstanceTotal(
        key=substance.key,
        code=substance.code,
        title=substance.title,
        limits=substance.limits,
        hazard_class=substance.hazard_class,
        is_hazard_unknown=substance.is_hazard_unknown,
        max_g_s=emitted.max_g_s,
        gross_t=emitted.gross_t,
    )


def _difference(form: AirForm, yearly: Mapping[str, float]) -> FormDifference:
    total = form.section1[0].cells["7"]
    assert isinstance(total, Tonnes)
    omitted = (*form.without_row.unanswered.parts, *form.without_row.excluded.parts)
    return FormDifference(
        all_t=yearly["all"],
        mobile_t=yearly["mobile"],
        without_row_t=sum(part.tonnes for part in omitted if not part.substance.outside_total),
        no_as_no2_t=sum(part.counted - part.tonnes for part in total.parts),
        rounding_t=float(total.printed) - total.exact,
        form_t=float(total.printed),
    )
