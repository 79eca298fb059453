import pytest

from methods.texts.prints.tokens import split


@pytest.mark.parametrize("text", ["12²", "¹12", "12 ¹", "12³)"])
def test_a_footnote_mark_is_no_digit_and_no_number(text):
    assert [token.value for token in split(text)] == [12]
