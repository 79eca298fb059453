"""What a network's spreadsheet would do to an inventory. Nothing is calculated here."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from methods.core.conditions import Conditions, check_whole
from methods.core.findings import Finding, InputError, error, errors_in, shorten, warning
from methods.core.inventory import MAX_REPORTED_ERRORS, check_limits, groups_of
from methods.core.inventory_file import COUNTED_VARIANT, SiteKey, site_code
from methods.core.sites import SoundSite, read_site
from methods.sheets import Sheet
from methods.traffic.columns import BY_NAME
from methods.traffic.entries import STREET, Entry, section_entry
from methods.traffic.reader import NetworkSheet, Section

_MIX = "mix_percent"
_SLIGHTEST_LIKELY_GRADIENT = 0.1


@dataclass(frozen=True)
class Step:
    action: Literal["add", "replace", "keep"]
    row: int
    entry: Entry
    old: Entry | None


@dataclass(frozen=True)
class Plan:
    steps: list[Step]
    warnings: list[Finding]


def plan_network(sheets: Sequence[Sheet], present: Mapping[SiteKey, Entry], conditions: Conditions) -> Plan:
    """`present` has the inventory's sites of every scheme. InputError lists every bad cell."""
    sheet = NetworkSheet(sheets, conditions)
    untouched = [entry for key, entry in present.items() if key not in sheet.sections]
    flows = sum(len(section.flows) for section in sheet.sections.values())
    check_limits(len(untouched) + len(sheet.sections), flows + sum(len(groups_of(e)) for e in untouched))
    steps = []
    for key, section in sheet.sections.items():
        old = present.get(key) if isinstance(key, tuple) else None
        if old and old["scheme"] != STREET and isinstance(key, tuple):
            message = (
                f"номер {site_code(key)} занят участком «{shorten(old.get('name', ''))}», а это не улица"
            )
            sheet.note(error(message), section.first_row, "number")
            old = None
        if (
            isinstance(key, tuple)
            and (main := (*key[:3], COUNTED_VARIANT)) not in present
            and main not in sheet.sections
        ):
            message = "у этого участка нет варианта 1, поэтому в итоги он не войдёт. Добавьте вариант 1"
            sheet.note(warning("no_counted_variant", message), section.first_row, "variant")
        steps.append(_step(sheet, section, old, conditions))
    findings = sorted(dict.fromkeys(sheet.findings), key=lambda finding: _reading_order(sheet, finding))
    if errors := errors_in(findings):
        more = [error(f"Показаны первые {MAX_REPORTED_ERRORS} ошибок из {len(errors)}")]
        raise InputError(errors[:MAX_REPORTED_ERRORS] + more if len(errors) > MAX_REPORTED_ERRORS else errors)
    return Plan(steps, findings)


def _reading_order(sheet: NetworkSheet, finding: Finding) -> tuple[int, int]:
    row, name = finding.path or (0, "")
    return int(row), sheet.header.places.get(str(name), len(sheet.header.headings))


def _step(sheet: NetworkSheet, section: Section, old: Entry | None, conditions: Conditions) -> Step:
    entry = section_entry(section, old, conditions)
    sound, findings = read_site(entry, conditions)
    for finding in (*findings, *_doubts(entry, old)):
        _note_at_cell(sheet, section, finding)
    if old is None:
        return Step("add", section.first_row, entry, None)
    return Step(
        "keep" if _same(sound, read_site(old, conditions)[0]) else "replace", section.first_row, entry, old
    )


def _same(new: SoundSite | None, old: SoundSite | None) -> bool:
    """A field that is left out equals its default."""
    return bool(new and old and (new.site.name, new.inputs) == (old.site.name, old.inputs))


def _doubts(entry: Entry, old: Entry | None) -> Iterator[Finding]:
    """The sum of shares is checked here too, since the scheme checks it only in a flow with no other fault."""
    for index, flow in enumerate(groups_of(entry)):
        at = ("inputs", "groups", index)
        yield from check_whole(flow[_MIX].values(), *at, _MIX)
        if 0 < abs(flow.get("gradient_percent", 0)) <= _SLIGHTEST_LIKELY_GRADIENT:
            message = "уклон почти нулевой. Проверьте, что он в процентах: 4, а не 0,04"
            yield warning("gradient_is_tiny", message, *at, "gradient_percent")
    kept = {flow.get("id") for flow in groups_of(entry)}
    for flow in groups_of(old):
        if flow.get("local_shares") and flow.get("id") not in kept:
            message = (
                f"потока «{shorten(flow.get('name', ''))}» в таблице нет, и его местные доли моделей пропадут"
            )
            yield warning("local_shares_lost", message)


def _note_at_cell(sheet: NetworkSheet, section: Section, finding: Finding) -> None:
    """A cell that could not be read is already reported, and is not reported again as empty."""
    row, name = _cell_of(section, finding)
    culprits = [n for n, column in BY_NAME.items() if column.owner == "mix"] if name == _MIX else [name]
    if any((row, culprit) in sheet.unreadable for culprit in culprits):
        return
    if name == "gradation" and finding.code == "missing":
        finding = replace(finding, message="по долям не понять, какая это градация: укажите 1, 2 или 3")
    elif name == _MIX:
        finding = replace(finding, message=f"состав потока: {finding.message}")
        name = next((n for n in section.flows[row] if BY_NAME[n].owner == "mix"), "cars")
    elif name and name not in BY_NAME:
        finding = replace(finding, message=f"{finding.place}: {finding.message}")
    sheet.note(replace(finding, site=None), row, name or None)


def _cell_of(section: Section, finding: Finding) -> tuple[int, str]:
    match finding.path:
        case ("inputs", "groups", int(index), *rest):
            name = str(rest[-1]) if rest else ""
            return list(section.flows)[index], "flow" if name == "name" else name
        case ("inputs", "groups") | ():
            return section.first_row, ""
    name = str(finding.path[-1])
    return section.rows.get(name, section.first_row), name
