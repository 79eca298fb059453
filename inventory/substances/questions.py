"""What is still to be said about the substances that an inventory emits."""

from typing import Annotated

from inventory.sources.models import Inventory, SiteQuerySet
from inventory.substances.models import Directory
from inventory.substances.suggestions import suggestion_for
from methods.core.fields import About
from methods.core.shapes import TypedDict


class SavedSubstance(TypedDict):
    title: str
    row_2tp: str


class SubstanceQuestion(TypedDict):
    code: str
    title: str
    suggested_row: Annotated[str, About("Предлагаемая строка формы 2-ТП")]
    grounds: Annotated[str, About("Откуда подсказка")]
    saved: Annotated[SavedSubstance | None, About("Что уже есть в справочнике организации")]


def questions_of(inventory: Inventory, sites: SiteQuerySet, own: Directory) -> list[SubstanceQuestion]:
    known, questions = inventory.conditions.substances, []
    emitted = {
        key for tonnes in sites.filter(warning_count__gt=0).values_list("tonnes", flat=True) for key in tonnes
    }
    for substance in (known[key] for key in sorted(emitted & known.keys()) if not known[key].is_described):
        suggestion, saved = suggestion_for(substance), own.find(substance.code)
        questions.append(
            SubstanceQuestion(
                code=substance.code,
                title=substance.title,
                suggested_row=suggestion.row_2tp,
                grounds=suggestion.grounds,
                saved=SavedSubstance(title=saved["title"], row_2tp=saved["row_2tp"]) if saved else None,
            )
        )
    return questions
