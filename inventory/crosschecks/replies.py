"""Shapes of replies about reports made elsewhere, and the preview in them."""

from collections import Counter
from typing import Annotated, Any, Literal

from inventory.crosschecks.planning import ReportPlan
from inventory.crosschecks.taking import Taken
from methods.core.fields import About
from methods.core.inventory_file import site_code
from methods.core.shapes import TypedDict
from methods.texts.emissions import ResultRow


class FoundTable(TypedDict):
    caption: str
    place: str
    release: Annotated[int | None, About("Номер источника выделения")]
    rows: list[ResultRow]
    is_chosen: bool


class FoundSource(TypedDict):
    id: Annotated[str, About("Для choices")]
    file: str
    number: int | None
    code: str
    name: str
    action: Annotated[
        Literal["add", "replace", "beside", "keep", "skip"],
        About("Что будет", hint="beside — станет вариантом рассчитанного участка"),
    ]
    note: str
    doubts: list[str]
    may_be_mobile: Annotated[bool, About("По названию похож на передвижной")]
    tables: list[FoundTable]
    rows: Annotated[list[ResultRow], About("Цифры, которые будут взяты")]


class UnknownSubstance(TypedDict):
    code: str
    title: str


class ReportSummary(TypedDict):
    into: Literal["sites", "claims"]
    added: int
    replaced: int
    unchanged: int
    skipped: int
    warnings: list[str]


class ReportPreview(ReportSummary):
    sources: list[FoundSource]
    unknown_substances: list[UnknownSubstance]
    problems: Annotated[list[str], About("Пока они есть, загрузка отклоняется")]
    digest: Annotated[str, About("Отпечаток для загрузки")]


def report_summary(plan: ReportPlan) -> dict[str, Any]:
    """With no preview before it, this is the only place that tells of doubts."""
    doubts = [
        f"Источник {site_code(taken.key)}. {doubt}" if taken.key else f"{taken.file.name} {doubt}".strip()
        for taken in plan.taken
        for doubt in taken.doubts
    ]
    return _counts(plan) | {"warnings": _of_files(plan) + doubts}


def report_preview(plan: ReportPlan) -> dict[str, Any]:
    return _counts(plan) | {
        "warnings": _of_files(plan),
        "sources": list(map(_source, plan.taken)),
        "unknown_substances": [
            {"code": code, "title": title} for code, title in sorted(plan.unknown.items())
        ],
        "problems": list(dict.fromkeys(plan.problems)),
        "digest": plan.digest,
    }


def _counts(plan: ReportPlan) -> dict[str, Any]:
    counts = Counter(taken.action for taken in plan.taken)
    return {
        "into": "claims" if plan.as_claims else "sites",
        **{"added": counts["add"] + counts["beside"], "replaced": counts["replace"]},
        **{"unchanged": counts["keep"], "skipped": counts["skip"]},
    }


def _of_files(plan: ReportPlan) -> list[str]:
    found = []
    for file in plan.files:
        if isinstance(file.report, str):
            found.append(f"«{file.name}» не прочитан. {file.report}")
        else:
            found += (f"«{file.name}». {warning}" for warning in file.report.warnings)
    return found


def _source(taken: Taken) -> dict[str, Any]:
    tables = [
        {"caption": t.caption, "place": t.place, "release": t.release}
        | {"rows": list(map(vars, t.rows)), "is_chosen": at in taken.chosen}
        for at, t in enumerate(taken.source.tables)
    ]
    return {
        **{"id": taken.id, "file": taken.file.name, "name": taken.source.name},
        **{"number": taken.key[2] if taken.key else None, "code": site_code(taken.key) if taken.key else ""},
        **{"action": taken.action, "note": taken.note, "doubts": list(dict.fromkeys(taken.doubts))},
        **{"may_be_mobile": taken.may_be_mobile, "tables": tables, "rows": list(map(vars, taken.rows))},
    }
