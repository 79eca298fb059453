"""What service zones, washes and test posts share: warm factors, visits a year and an hourly count."""

from collections.abc import Iterator, Sequence

from methods.core.fields import Group
from methods.core.findings import Finding, error, warning
from methods.schemes.depots import work

formula = work.formula.extended(
    distance=("S", "пробег в помещении", "км"),
    starts=("b", "число пусков двигателя", "шт."),
    visit=("M_з", "выброс за один заезд", "г"),
    per_year=("n", "заездов в год", "шт."),
    per_hour=("N_ч", "наибольшее число заездов в час", "шт."),
)


@formula("M_з", "выброс за один заезд на тупиковый пост", unit="г")
def dead_end_visit(m_l: float, distance: float, m_w: float, t_w: float) -> float:
    return 2 * m_l * distance + m_w * t_w


@formula("M_з", "выброс за один проход поточной линии", unit="г")
def line_visit(m_l: float, distance: float, m_w: float, t_w: float, starts: float) -> float:
    return m_l * distance + m_w * t_w * starts


@formula("M_гр", "валовый выброс группы", unit="т/год")
def visits_gross(visit: float, per_year: float) -> float:
    return visit * per_year * 1e-6


@formula("G_гр", "разовый выброс группы", unit="г/с")
def visits_rate(visit: float, per_hour: float) -> float:
    return visit * per_hour / 3600


def check_ticked(groups: Sequence[Group]) -> Iterator[Finding]:
    if sum(group.simultaneous for group in groups) > 1:
        message = (
            "одновременными отмечены несколько групп: каждая войдёт в разовый выброс с полным числом заездов "
            "в час. Специализированные посты лучше задать отдельными участками и связать как одновременные"
        )
        yield warning("several_simultaneous", message, "groups")


def check_capacity(count: float | None, used: bool, *path: str) -> Iterator[Finding]:
    """The count that the maximum rests on, where some group makes use of it."""
    if used and count is None:
        yield error("не заполнено", *path, code="missing")
    elif used and not count:
        yield warning(
            "peak_is_zero", "за год работа есть, а здесь указан ноль: разового выброса не будет", *path
        )
