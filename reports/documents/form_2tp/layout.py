"""The titles and columns of the sections of form 2-ТП, for its page and its documents."""

from collections.abc import Sequence
from dataclasses import dataclass

from reports.documents.headings import Column


@dataclass(frozen=True)
class Layout:
    """`numbers` are the form's own numbers of the columns."""

    title: str
    columns: Sequence[Column]
    numbers: Sequence[str]


_ROW = Column("№ строки", 8)
_CODE = Column("Код загрязняющего вещества", 15)
_SUBSTANCES = "Загрязняющие вещества"
_UNCLEANED = "Выбрасывается без очистки, т"
_CAPTURED = "Из поступивших на очистку уловлено и обезврежено, т"
_SOURCES = "Количество источников на конец года, единиц"
_SPENT = "Использовано средств, тыс. руб."
_REDUCTION = "Уменьшение выбросов, т"
_EMITTED = "Выброшено в атмосферу за отчетный год, т"

LAYOUTS = {
    1: Layout(
        "Раздел 1. Выбросы загрязняющих веществ в атмосферу, их очистка и утилизация",
        (
            *(_ROW, _CODE, Column(_SUBSTANCES, 38)),
            Column("всего", 12, _UNCLEANED),
            Column("в том числе от организованных источников", 16, _UNCLEANED),
            Column("Поступило на очистные сооружения, т", 15),
            Column("всего", 12, _CAPTURED),
            Column("из них утилизировано", 15, _CAPTURED),
            Column("Всего выброшено в атмосферу за отчетный год, т", 15),
        ),
        "А1Б234567",
    ),
    2: Layout(
        "Раздел 2. Выброс в атмосферу специфических загрязняющих веществ",
        (_ROW, _CODE, Column(_SUBSTANCES, 95), Column("Выброс в атмосферу за отчетный год, т", 24)),
        "А1Б2",
    ),
    3: Layout(
        "Раздел 3. Источники загрязнения атмосферы",
        (
            *(_ROW, Column("Источники", 56)),
            Column("всего", 16, _SOURCES),
            Column("из них организованных", 18, _SOURCES),
            Column("Разрешенный выброс в атмосферу, т", 22),
            Column("Фактически выброшено в атмосферу, т", 22),
        ),
        "АБ1234",
    ),
    4: Layout(
        "Раздел 4. Выполнение мероприятий по уменьшению выбросов загрязняющих веществ в атмосферу",
        (
            _ROW,
            Column("Производство и технологическое оборудование", 26),
            Column("Наименование мероприятия", 30),
            Column("Группа мероприятий", 14),
            Column("Выполнено (1) или нет (0)", 13),
            Column("за отчетный год", 13, _SPENT),
            Column("за прошлый год", 13, _SPENT),
            Column("ожидаемое", 13, _REDUCTION),
            Column("фактическое", 13, _REDUCTION),
        ),
        "АБВ123456",
    ),
    5: Layout(
        "Раздел 5. Выбросы загрязняющих веществ в атмосферный воздух "
        "от отдельных групп источников загрязнения",
        (
            *(_ROW, _CODE, Column(_SUBSTANCES, 55)),
            Column("от сжигания топлива (для выработки электро- и теплоэнергии)", 32, _EMITTED),
            Column("от технологических и других процессов", 32, _EMITTED),
        ),
        "А1234",
    ),
}
