from typing import Annotated, Any, Literal, NotRequired

from pydantic import Field, model_validator

from inventory.web.api import Upload
from methods.core.fields import About, Amount, Id, Model, Option, Percent, Printed
from methods.core.paperwork import SourceNumber
from methods.core.reference import Reference, substance_options
from methods.core.scheme import Scheme, SiteType, schemes
from methods.crosscheck.figures import UNITS, Claimed, read_printed, text_of

MAX_CLAIMS = 2_000
WHOLE_FACILITY = "total"
READY_FIGURES = "declared"
SKIP = "skip"
_AS_PRINTED = "Например «0,001000». Без этого текста округление цифры не учитывается"


class Claim(Model):
    id: Annotated[Id | None, About("Идентификатор", hidden=True)] = None
    source: Annotated[Id, About("Источник", hint=f"id участка или «{WHOLE_FACILITY}» для всего объекта")]
    substance: Annotated[str, About("Вещество", choices=substance_options)]
    max_g_s: Annotated[Amount | None, About("Заявлено", "г/с")] = None
    gross_t: Annotated[Amount | None, About("Заявлено", "т/год")] = None
    max_g_s_printed: Annotated[Printed | None, About("Как напечатано", "г/с", _AS_PRINTED, hidden=True)] = (
        None
    )
    gross_t_printed: Annotated[Printed | None, About("Как напечатано", "т/год", _AS_PRINTED, hidden=True)] = (
        None
    )

    @model_validator(mode="before")
    @classmethod
    def _agree_with_text(cls, data: Any) -> Any:
        """Text alone gives the number. A number that was changed or cleared without its text loses it."""
        for figure in UNITS if isinstance(data, dict) else ():
            name = f"{figure}_printed"
            if isinstance(text := data.get(name), str):
                printed = read_printed(text)
                value = data.get(figure, text if printed is None else float(printed))
                data = data | {figure: value, name: text_of(value, text)}
        return data

    @property
    def figures(self) -> list[Claimed]:
        return [
            Claimed(self.substance, figure, value, getattr(self, f"{figure}_printed"))
            for figure in UNITS
            if (value := getattr(self, figure)) is not None
        ]


class ClaimsInput(Model):
    tolerance_percent: Annotated[Percent, About("Допустимое расхождение", "%")] = 1.0
    claims: Annotated[list[Claim], Field(max_length=MAX_CLAIMS), About("Заявленные выбросы")] = []


class SourceChoice(Model):
    id: Annotated[Id, About("Источник", hint="Его id в предпросмотре")]
    take: Annotated[bool, About("Загружать")] = True
    number: Annotated[SourceNumber | None, About("Другой номер")] = None
    tables: Annotated[
        Annotated[list[Annotated[int, Field(ge=0)]], Field(max_length=1_000)] | None,
        About("Таблицы", hint="Их места в tables, с нуля. Несколько таблиц складываются"),
    ] = None
    stationary: Annotated[bool, About("Учитывать новый участок в 2-ТП")] = True


class ReportSource(Model):
    text: Annotated[
        str | None, About("Текст отчёта", hint="Или приложите до 100 файлов, каждый в поле file")
    ] = None
    into: Annotated[
        Literal["sites", "claims"] | None,
        About("Куда загрузить", hint="По умолчанию у надзорного органа claims, у остальных sites"),
    ] = None
    choices: Annotated[list[SourceChoice], Field(max_length=10_000), About("Выбор по источникам")] = []
    substances: Annotated[
        dict[str, Literal["102", "107", "108", "109", "skip"]],
        About("Вещества, которых нет в справочнике", hint="По коду: строка формы 2-ТП или skip"),
    ] = {}
    digest: Annotated[
        str | None, About("Отпечаток из предпросмотра", hint="С ним загрузка отклоняется, если он устарел")
    ] = None


class ReportUpload(Upload):
    """`file` may be repeated. `options` is the JSON body as text."""

    options: NotRequired[str]


def site_types() -> dict[str, tuple[Scheme[Any, Any], SiteType]]:
    """Those that calculate, by key."""
    return {
        t.key: (scheme, t)
        for scheme in schemes().values()
        if scheme.key != READY_FIGURES
        for t in scheme.types
    }


def _type_options(reference: Reference) -> dict[str, Option]:
    return {key: Option(site_type.label) for key, (_, site_type) in site_types().items()}


class Recalculation(Model):
    type: Annotated[str, About("Тип участка", choices=_type_options)]
