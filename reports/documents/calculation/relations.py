"""Sites that are linked into one source."""

from collections.abc import Iterator, Sequence

from methods.core.numbers import STEP_DIGITS, significant
from methods.explaining.sources import Source
from reports.documents.calculation.scope import Scope, is_simultaneous
from reports.writers.blocks import Block, Equations, Heading, Paragraph

_LINKS_RULE = (
    "Валовые выбросы участков одного источника складываются. Максимальный разовый выброс — "
    "наибольший из выбросов участков, работающих по очереди, плюс выбросы участков, работающих одновременно."
)


def links_blocks(scope: Scope) -> Iterator[Block]:
    joined = [source for source in scope.sources if len(source.members) > 1 or source.share != 1]
    if not joined:
        return
    yield Paragraph(_LINKS_RULE, "note")
    for source in joined if scope.options.formulas else ():
        yield Heading(f"Источник {source.label}", 4)
        yield Equations(
            [line for key in scope.in_order(source.emissions) for line in _lines(scope, source, key)]
        )


def _lines(scope: Scope, source: Source, key: str) -> Iterator[tuple[str, str]]:
    substance, merged = scope.dossier.substances[key], source.emissions[key]
    remark = f"({substance.code or substance.short_title})"
    members = [
        (is_simultaneous(m), m.result["emissions"][key])
        for m in source.members
        if key in m.result["emissions"]
    ]
    if merged["max_g_s"] is not None:
        rates = [(together, _number(f["max_g_s"])) for together, f in members if f["max_g_s"] is not None]
        in_turn = [rate for together, rate in rates if not together]
        terms = [f"max({'; '.join(in_turn)})"] if len(in_turn) > 1 else in_turn
        terms += [rate for together, rate in rates if together]
        yield f"G = {_sum(terms, source.share, merged['max_g_s'])}\u00a0г/с", remark
    terms = [_number(figures["gross_t"]) for _, figures in members]
    yield f"M = {_sum(terms, source.share, merged['gross_t'])}\u00a0т", remark


def _sum(terms: Sequence[str], share: float, result: float) -> str:
    text = " + ".join(terms)
    if share != 1:
        text = f"{f'({text})' if len(terms) > 1 else text} · {significant(share)}"
    return " = ".join(dict.fromkeys((text, _number(result))))


def _number(value: float) -> str:
    return significant(value, STEP_DIGITS)
