"""Inputs of a machine that can be calculated, but are probably a slip. They are warnings, so files still open."""

from collections.abc import Iterator

from methods.core.conditions import Conditions
from methods.core.findings import Finding, warning
from methods.core.numbers import significant

OLDEST_LIKELY_YEARS = 50
EARLIEST_YEAR_MADE = 1900
# A field's likely range, its unit, and what was probably typed. These bounds change no figure.
_LIKELY = {
    "power_kw": (0, 1500, "кВт", "Не в ваттах ли указано?"),
    "kg_per_hour": (0, 300, "кг/маш.-ч", "Нужен расход одной машины за час, а не за смену или год"),
    "g_per_kwh": (100, 500, "г/(кВт·ч)", "Нужны граммы на киловатт-час из паспорта двигателя"),
}
# The kind of table 2.2 that each machine of appendices 1 and 3 belongs to. An admin's own rows have none.
_KINDS = {
    **{kind: kind for kind in ("bulldozer", "grader", "scraper", "asphalt_paver", "roller", "loader")},
    "ripper_bulldozer": "bulldozer",
    **dict.fromkeys(("crawler_excavator", "wheeled_excavator", "multi_bucket_excavator"), "excavator"),
    **dict.fromkeys(("excavator_0_25_m3", "excavator_over_0_25_m3"), "excavator"),
    **dict.fromkeys(("crawler_tractor", "wheeled_tractor"), "tractor"),
    **dict.fromkeys(("crane", "crawler_crane", "wheeled_crane", "rammer", "road_mill", "other"), "other"),
}


def check_likely(value: float | None, *path: str) -> Iterator[Finding]:
    low, high, unit, advice = _LIKELY[path[-1]]
    if value and not low <= value <= high:
        size = "много" if value > high else "мало"
        yield warning("unlikely_value", f"{significant(value)} {unit} — это {size}. {advice}", *path)


def check_age(age: float, conditions: Conditions) -> Iterator[Finding]:
    if EARLIEST_YEAR_MADE <= age <= conditions.year:
        message = (
            f"похоже на год выпуска, и выброс завышен во много раз. "
            f"Нужен возраст в {conditions.year} году: {significant(conditions.year - age)}"
        )
        yield warning("age_is_a_year", message, "age_years")
    elif age > OLDEST_LIKELY_YEARS:
        message = f"{significant(age)} — это много. Нужен возраст в годах, а не в месяцах или моточасах"
        yield warning("unlikely_value", message, "age_years")


def check_norm(kind: str, table: str, key: str, conditions: Conditions, *path: str) -> Iterator[Finding]:
    """A row of norms must be for the group's kind of machine."""
    row = conditions.edition.row(table, key)
    machine = row.attributes.get("machine", key)
    # Appendix 3 has no tractors, so they take the hours of other machines.
    if _KINDS.get(machine, kind) != kind and (kind, machine) != ("tractor", "other"):
        message = (
            f"вид машины — «{conditions.edition.row('road_power_use', kind).title}», а норма взята для "
            f"«{row.title}». Выберите норму своего вида или введите фактические данные"
        )
        yield warning("norm_of_another_machine", message, *path)
