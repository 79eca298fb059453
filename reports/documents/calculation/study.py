"""The parts of a street report that stand round its results (§7.10)."""

from collections.abc import Iterator
from typing import Any

from methods.core.numbers import MONTHS, plural, significant
from methods.core.paperwork import Author, Study
from reports.documents.calculation.conditions import number
from reports.documents.calculation.scope import Scope, filled
from reports.documents.calculation.streets import PARTS, by_period, percent, ranked_sections
from reports.documents.calculation.totals import tonnes_of
from reports.writers.blocks import Block, Cell, Facts, Paragraph, Span, Table

_NOT_GIVEN = "сведения не указаны"
_SURFACES = {
    "good": "хорошее",
    "satisfactory": "удовлетворительное",
    "unsatisfactory": "неудовлетворительное",
}
_FLOW_COLUMNS = {
    "vehicles_per_hour": "Интенсивность, авт./ч",
    "peak_per_hour": "В пик, авт./ч",
    "hours_per_day": "Часов в сутки",
    "speed_kmh": "Скорость, км/ч",
    "stops": "Остановок",
    "delay_minutes": "Задержка, мин",
    "gradient_percent": "Уклон, %",
}


def _study(scope: Scope) -> Study:
    return scope.header.study or Study()


def circumstances(scope: Scope) -> Facts:
    study = _study(scope)
    pairs = (("Цель расчёта", study.purpose), ("Объект расчёта", study.object), ("Основание", study.grounds))
    return Facts([(label, text or _NOT_GIVEN) for label, text in pairs])


def times(scope: Scope) -> Facts:
    study = _study(scope)
    spans = dict.fromkeys(_span(scope.entries[at]["inputs"]) for at in scope.streets)
    period = study.period or f"{scope.header.enterprise.year} год: {'; '.join(spans)}"
    return Facts([("Дата расчёта", study.made_on or _NOT_GIVEN), ("Анализируемый период", period)])


def _span(inputs: dict[str, Any]) -> str:
    name = MONTHS[inputs["month"] - 1] if inputs.get("month") else "год в целом"
    return f"{name}, {significant(inputs['days'])}\u00a0сут." if inputs.get("days") else name


def network(scope: Scope) -> Iterator[Block]:
    counted = [scope.entries[at] for at in scope.streets if scope.counts(at)]
    length = significant(sum(entry["inputs"]["length_km"] for entry in counted))
    count = plural(len(counted), "участок", "участка", "участков")
    yield Paragraph(f"Сеть, принятая в расчёт: {count} общей длиной {length} км.")
    rows = [row for position in scope.streets for row in _section_rows(scope, position)]
    yield Table([["Поток", *_FLOW_COLUMNS.values()]], rows)


def _section_rows(scope: Scope, position: int) -> Iterator[list[Cell]]:
    inputs = scope.entries[position]["inputs"]
    surface = inputs.get("surface", "good")
    state = (
        f"{significant(inputs['length_km'])} км; покрытие {_SURFACES.get(surface, surface)}; {_span(inputs)}"
    )
    yield [Span(f"{scope.label(position)}: {state}", 1 + len(_FLOW_COLUMNS))]
    for index, flow in enumerate(inputs.get("groups", []), 1):
        yield [
            flow.get("name") or f"Группа {index}",
            *(number(flow.get(name) or 0) for name in _FLOW_COLUMNS),
        ]


def data_sources(scope: Scope) -> Iterator[Block]:
    yield Paragraph(
        "Исходные данные — длина участков, состояние покрытия, интенсивность, состав и скорость потоков, "
        "число остановок, задержки, уклон и число стоящих автомобилей. Их значения даны "
        "в таблице потоков и в расчёте каждого участка."
    )
    yield Facts([("Источники данных и методы измерений", _study(scope).data_sources or _NOT_GIVEN)])


def conclusion(scope: Scope) -> Iterator[Block]:
    if typed := _study(scope).conclusion:
        yield Paragraph(typed)
        return
    periods = by_period(scope)
    texts = [
        text
        for title, positions in periods.items()
        for text in _findings(
            scope, positions, f"участкам, рассчитанным за {title}," if len(periods) > 1 else "сети"
        )
    ]
    yield from map(Paragraph, texts or ["Участки сети, входящие в итоги, выбросов не дают."])


def _findings(scope: Scope, positions: list[int], subject: str) -> Iterator[str]:
    sections = [section for section in ranked_sections(scope, positions) if section.total]
    if not sections:
        return
    tonnes = tonnes_of(scope, positions)
    substances, unit, whole = scope.dossier.substances, scope.gross_unit(positions), scope.total(tonnes)

    def share(part: float) -> str:
        return f"{scope.tonnes(part).text} {unit} ({percent(part, whole).text}\u00a0%)"

    yield f"Валовый выброс загрязняющих веществ по {subject} составляет {scope.tonnes(whole).text} {unit}."
    if "CO2" in tonnes:
        yield f"Выброс диоксида углерода учтён отдельно: {scope.tonnes(tonnes['CO2']).text} {unit}."
    largest = sorted((key for key in tonnes if not substances[key].outside_total), key=lambda k: -tonnes[k])[
        :3
    ]
    yield f"Основные вещества: {'; '.join(f'{substances[k].label} — {share(tonnes[k])}' for k in largest)}."
    if len(sections) > 1:
        yield f"Наибольший выброс даёт участок {sections[0].label}: {share(sections[0].total)}."
    modes = zip(PARTS, map(sum, zip(*(section.parts for section in sections), strict=True)), strict=True)
    yield f"По режимам: {'; '.join(f'{name} — {share(part)}' for name, part in modes if part)}."


def author(scope: Scope) -> Facts:
    who = scope.header.author or Author()
    return filled(
        ("Организация", who.organisation),
        ("Исполнитель", who.name or _NOT_GIVEN),
        ("Должность", who.position),
        ("Контакты", who.contacts),
        ("Подпись", "\n" + "_" * 30),
    )
