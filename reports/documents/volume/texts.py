"""A volume's texts: the drafts, and how a draft or the user's own text becomes paragraphs.

A draft states every figure by a word in braces, so that it stays true once the user has copied and changed it.
"""

import re
from collections.abc import Iterator, Mapping

from methods.core.paperwork import Precision
from methods.explaining.dossier import Dossier
from reports.documents.volume.figures import Figures
from reports.writers.blocks import Paragraph

DRAFTS = {
    "introduction": (
        "Настоящий отчёт содержит результаты инвентаризации источников и выбросов загрязняющих веществ "
        "в атмосферный воздух за {год} год. Предприятие — {предприятие}, исполнитель — {исполнитель}.\n"
        "Цель работы — выявить источники выбросов, установить их параметры, состав и количество выбрасываемых "
        "веществ. Отчёт составлен по статье 22 Федерального закона № 96-ФЗ «Об охране атмосферного воздуха» "
        "и приказу Минприроды России № 871."
    ),
    "enterprise": "Объект инвентаризации — {объект}. Его адрес: {адрес}.",
    "processes": (
        "На объекте {стационарные источники}, из них {организованные} и {неорганизованные}. Стационарные источники:\n"
        "{список стационарных}\nПередвижные источники:\n{список передвижных}"
    ),
    "cleaners": "Сведения об очистке отходящих газов:\n{список установок}",
    "work": (
        "По сведениям предприятия выявлены источники выделения и источники выбросов, им присвоены номера, "
        "определены состав и количество выбросов. Для каждого источника рассчитаны или взяты из указанного "
        "в разделе 5 документа максимальные разовые (г/с) и валовые (т/год) выбросы."
    ),
    "map": "Система координат: {система координат}. Координаты источников приведены в таблице 3.2.",
    "results": (
        "Стационарные источники выбрасывают {вещества}, из них {твёрдые вещества}. Их валовый выброс составляет "
        "{выброс} т/год, в том числе твёрдых веществ — {выброс твёрдых} т/год, жидких и газообразных — "
        "{выброс газообразных} т/год. Выброс передвижных источников — {выброс передвижных} т/год.\n"
        "Таблицы 3.1, 3.2, 3.6, 3.7 и 3.8 сохраняют номера, которые они имеют в приказе № 871."
    ),
    "measurements": (
        "Время работы источников выделения приведено в таблице 3.1. Если выброс участка определён измерением, "
        "протокол назван среди исходных данных этого участка в разделе 5."
    ),
    "conclusion": (
        "По результатам инвентаризации за {год} год на объекте {стационарные источники} и {передвижные источники}. "
        "Валовый выброс стационарных источников — {выброс} т/год.\n"
        "Наибольшую долю в нём имеют вещества: {главные вещества}.\n"
        "Наибольший вклад вносят источники: {главные источники}."
    ),
}
_WORD = re.compile(r"\{([^{}\n]{1,60})\}")
_ITEM = re.compile(r"[-–—•] +")


def plain_word(word: str) -> str:
    return " ".join(word.lower().replace("ё", "е").split())


class Texts:
    def __init__(self, dossier: Dossier, precision: Precision) -> None:
        self.figures = Figures(dossier, precision)
        self._own = {name: text for name, text in dossier.header.volume.texts if text.strip()}
        self._values: Mapping[str, str] = {
            plain_word(word): value
            for word, value in (self.figures.words | self.figures.by_substance).items()
        }

    def printed(self, name: str) -> str:
        """A word that stands for nothing stays as it was typed."""
        text = self._own.get(name, DRAFTS[name])
        return _WORD.sub(lambda found: self._values.get(plain_word(found[1]), found[0]), text)

    def paragraphs(self, name: str) -> Iterator[Paragraph]:
        for line in filter(None, map(str.strip, self.printed(name).splitlines())):
            mark = _ITEM.match(line)
            yield Paragraph(line[mark.end() :], "item") if mark else Paragraph(line, "text")

    def unknown_words(self) -> Iterator[tuple[str, list[str]]]:
        """By the text that has them."""
        for name, text in self._own.items():
            if unknown := [
                found[0] for found in _WORD.finditer(text) if plain_word(found[1]) not in self._values
            ]:
                yield name, list(dict.fromkeys(unknown))
