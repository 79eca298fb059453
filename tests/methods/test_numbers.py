import pytest

from methods.core.numbers import fixed, month_ranges, parse_number, plural, significant


@pytest.mark.parametrize(
    ("value", "decimals", "text"),
    [
        (0.0015, 3, "0,002"),
        (2.5, 0, "3"),
        (0.19, 7, "0,1900000"),
        (0.0, 6, "0,000000"),
        (5e-7, 6, "0,000001"),
        (3.14e-8, 7, "3,1·10⁻⁸"),
        (None, 7, "—"),
    ],
)
def test_a_result_rounds_half_up_and_never_hides_as_zero(value, decimals, text):
    assert fixed(value, decimals) == text


@pytest.mark.parametrize(
    ("value", "text"),
    [(0.1 + 0.2, "0,3"), (1200.0, "1200"), (-6.5, "−6,5"), (-0.0, "0"), (1.03e-6, "1,03·10⁻⁶")],
)
def test_a_figure_has_no_trailing_zeros_or_binary_noise(value, text):
    assert significant(value) == text


@pytest.mark.parametrize(
    ("text", "value"), [("1 234,5", 1234.5), ("−3.5", -3.5), ("1e-3", 0.001), ("1,2,3", None), ("nan", None)]
)
def test_a_typed_number_is_read(text, value):
    assert parse_number(text) == value


def test_months_join_into_ranges():
    assert month_ranges([11, 0, 1, 2, 5]) == "янв–мар, июн, дек"


def test_a_noun_agrees_with_its_count():
    forms = [plural(count, "день", "дня", "дней") for count in (1, 2, 5, 11, 12, 21, 24)]
    assert forms == ["1 день", "2 дня", "5 дней", "11 дней", "12 дней", "21 день", "24 дня"]
