"""The texts that §7.10 of the street method asks of a report. They change no result."""

from typing import Annotated

from methods.core.fields import About, LongText, Model, Text


class Study(Model):
    purpose: Annotated[LongText, About("Цель расчёта")] = ""
    object: Annotated[LongText, About("Объект расчёта", hint="Например, улицы или район")] = ""
    grounds: Annotated[LongText, About("Основание", hint="Договор, задание, программа")] = ""
    made_on: Annotated[Text, About("Дата расчёта")] = ""
    period: Annotated[Text, About("Анализируемый период")] = ""
    data_sources: Annotated[
        LongText, About("Источники исходных данных", hint="Обследования, детекторы, методы измерений")
    ] = ""
    conclusion: Annotated[
        LongText, About("Заключение", hint="Без него в отчёте печатаются выводы по результатам расчёта")
    ] = ""
