import pytest

from methods.core.findings import InputError
from methods.jsonfile import load_json


def test_a_whole_number_written_with_a_point_is_whole():
    assert [type(number) for number in load_json(b"[6001.0, 0.5, 10.05]")] == [int, float, float]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b" ", "файл пуст"),
        (b'{"a": [1, 2', "файл оборван"),
        ('{"a": "обо'.encode()[:-1], "файл оборван"),
        (b'{"a": 1,\n}', "лишняя запятая"),
        (b'{"a": 1, "a": 2}', "поле a указано дважды"),
        (b"// note\n{}", "ошибка в записи, строка 1"),
        (b"[" * 100_000, "глубокая вложенность"),
        (b"[" + b"{}," * 1_500_000 + b"{}]", "слишком много объектов"),
        (b"1" * 5000, "длинное число"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_not_json_is_refused_with_the_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        load_json(content)
