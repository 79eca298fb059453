"""A guess at a substance's row of form 2-ТП, for the user to confirm. The rules are model-written."""

import re
from typing import NamedTuple

from methods.core.substances import Substance


class Suggestion(NamedTuple):
    row_2tp: str
    grounds: str


# Tried on the title without its synonyms, in this order.
_BY_NAME = (
    (r"\b(пыл[ьи]|зола|порошок|мука|взвешенные|сажа|люминофор|удобрени|твердые)", "102"),
    (r"натри|кали[йя]|кальци|аммони|магни|железо|\bсол[ьи]\b|^поли(?!хлор|этиленглик)|\w гидрохлорид", "102"),
    (r"^(этан|пропан|бутан|изобутан|пентан|гексан|циклогексан)$", "107"),
    (r"спирт|эфир|альдегид|растворител|бензин|масло|скипидар|фреон", "108"),
)
# The hundreds of a code name a chemical family. Each line holds for the codes below its limit.
_BY_CODE = (
    ("0300", "102", "металлы и их соединения"),
    ("0400", "109", "неметаллы и их соединения"),
    ("0500", "107", "предельные углеводороды"),
    ("0700", "108", "непредельные и ароматические углеводороды"),
    ("0800", "102", "полициклические углеводороды"),
    ("2500", "108", "органические соединения"),
    ("2700", "102", "антибиотики и биологические препараты"),
    ("2900", "108", "технические смеси"),
)


def suggestion_for(substance: Substance) -> Suggestion:
    for pattern, row in _BY_NAME:
        if re.search(pattern, substance.short_title.lower()):
            return Suggestion(row, "по названию")
    for limit, row, family in _BY_CODE:
        if substance.code < limit:
            return Suggestion(row, f"по коду: {family}")
    return Suggestion("102", "по коду: с 2900 идут в основном пыли, соли и лекарства")
