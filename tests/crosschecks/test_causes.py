"""The claims are published figures or hand arithmetic.

The truck has 6.1 g/km of CO, 1.0 of CH and 4.0 of NOx; one class down, 5.1, 0.9 and 3.5.
"""

import random

import pytest

from methods.core.builtin import builtin_edition
from methods.core.inventory import calculate, header_of
from methods.crosscheck import causes
from methods.crosscheck.causes import NO_CAUSE, UNFINISHED, find_causes
from methods.crosscheck.figures import Claimed
from methods.crosscheck.trials import Case
from tests.cases import load_case
from tests.support import driveway, inventory_of

G, T = "max_g_s", "gross_t"
KM_A_YEAR = 0.5 * 10 * 240e-6
KM_A_SECOND = 0.5 * 2 / 3600


def causes_of(file, *claims):
    claimed = [Claimed(*claim) for claim in claims]
    case = Case(header_of(file), file["sites"])
    found = find_causes(case, [1] * len(file["sites"]), builtin_edition(), claimed, 1).by_claim
    return [found.get(claim, "").removeprefix("Так выходит, если ") for claim in claimed]


def road(groups=1, **inputs):
    site = driveway()
    site["inputs"] |= {"groups": site["inputs"]["groups"] * groups, **inputs}
    return inventory_of(site)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("parking-idling", "холостой ход на стоянке взять по 2 мин"),
        (
            "parking-seasonal",
            "месяц с температурой ровно +5 °C считать переходным и возврат на стоянку считать по периоду месяца",
        ),
    ],
)
def test_published_figures_give_their_conventions_away(name, cause):
    printed = load_case(f"{name}.printed", "published")["figures"]
    claims = [(each["substance"], each["figure"], each["printed"], str(each["printed"])) for each in printed]
    assert set(causes_of(load_case(name, "published") | {"conventions": {}}, *claims)) == {cause}
    assert set(causes_of(load_case(name, "published"), *claims)) == {""}


@pytest.mark.parametrize(
    ("file", "claim", "cause"),
    [
        (road(2), ("0337", G, 2 * 6.1 * KM_A_SECOND), "все группы считать одновременными; или если разовый"),
        (road(), ("0337", G, 3 * 6.1 * KM_A_SECOND), "разовый выброс осреднять за 20 мин"),
        (
            road(peak_minutes=5),
            ("0337", G, 12 * 6.1 * KM_A_SECOND),
            "разовый выброс осреднять за 5 мин, хотя",
        ),
        (road(), ("0301", T, 4.0 * KM_A_YEAR), "все оксиды азота отнести к диоксиду"),
        (road(), ("0337", T, 5.1 * KM_A_YEAR), "группа 1 «КамАЗ» — на класс меньше"),
        (road(), ("0337", T, 0.61 * KM_A_YEAR), "В 10 раз меньше"),
        (road(), ("0337", T, 14 * KM_A_YEAR), NO_CAUSE),
        (road(), ("0703", T, 1.0), NO_CAUSE),
    ],
)
def test_each_usual_slip_is_named(file, claim, cause):
    assert causes_of(file, claim)[0].startswith(cause)


def test_two_slips_at_once():
    claims = [("0337", G, 3 * 5.1 * KM_A_SECOND), ("2732", G, 3 * 0.9 * KM_A_SECOND)]
    claims += [("0337", T, 5.1 * KM_A_YEAR), ("2732", T, 0.9 * KM_A_YEAR)]
    both = "разовый выброс осреднять за 20 мин и группа 1 «КамАЗ» — на класс меньше"
    assert causes_of(road(), *claims) == [both] * 4


def test_a_figure_that_agrees_rules_a_cause_out():
    assert causes_of(road(), ("0337", T, 5.1 * KM_A_YEAR), ("2732", T, 1.0 * KM_A_YEAR)) == [NO_CAUSE, ""]


def test_a_trial_that_gives_one_figure_and_misses_another_is_no_cause():
    assert causes_of(road(), ("0337", T, 5.1 * KM_A_YEAR), ("2732", T, 0.7 * KM_A_YEAR)) == [NO_CAUSE] * 2


def test_figures_off_at_random_get_no_cause():
    file, chance = load_case("claims", "claims"), random.Random(1)
    file["sites"] = file["sites"][:1]
    ours = calculate(file, builtin_edition())["sites"][0]["emissions"]
    for _ in range(3):
        claims = [(key, name, ours[key][name] * chance.uniform(0.7, 1.4)) for key in ours for name in (G, T)]
        assert set(causes_of(file, *claims)) <= {NO_CAUSE, ""}


def test_a_search_cut_short_says_so(monkeypatch):
    monkeypatch.setattr(causes, "MOST_WORK", 20)
    assert causes_of(road(), ("0337", T, 5.1 * KM_A_YEAR)) == [UNFINISHED]
