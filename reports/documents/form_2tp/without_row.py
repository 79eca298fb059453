"""What stationary sources emit and form 2-ТП has no row for."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from methods.core.substances import Substance, with_tonnes
from methods.explaining.sources import Source
from reports.documents.form_2tp.tonnes import Part, Tonnes, rounded


@dataclass(frozen=True)
class WithoutRow:
    """`unanswered` would be in the form if its rows were given. `excluded` never is, such as ozone."""

    unanswered: Tonnes
    excluded: Tonnes

    @property
    def by_substance(self) -> dict[str, float]:
        return _by_substance([*self.unanswered.parts, *self.excluded.parts])

    @property
    def gap(self) -> str:
        return f"Форма неполна. В неё не вошли вещества, у которых не указана строка: {_listed(self.unanswered)}."

    @property
    def warning(self) -> str:
        advice = "Укажите строку на вкладке «2-ТП» или в поле substances файла и составьте форму заново."
        return f"{self.gap} {advice}" if self.unanswered.parts else ""

    @property
    def note(self) -> str:
        if not self.excluded.parts:
            return ""
        return (
            f"Своей строки в форме нет, поэтому в неё не вошли: {_listed(self.excluded)}. "
            "Так их относит справочник веществ; указывать ничего не нужно."
        )


def without_row(stationary: Iterable[Source], substances: Mapping[str, Substance]) -> WithoutRow:
    parts = [
        Part(source, substances[key], figures["gross_t"])
        for source in stationary
        for key, figures in source.emissions.items()
        if not substances[key].row_2tp
    ]
    return WithoutRow(
        rounded(part for part in parts if not part.substance.is_described),
        rounded(part for part in parts if part.substance.is_described),
    )


def _by_substance(parts: Iterable[Part]) -> dict[str, float]:
    tonnes: dict[str, float] = {}
    for part in parts:
        tonnes[part.substance.key] = tonnes.get(part.substance.key, 0.0) + part.tonnes
    return dict(sorted(tonnes.items()))


def _listed(tonnes: Tonnes) -> str:
    known = {part.substance.key: part.substance for part in tonnes.parts}
    return "; ".join(with_tonnes(known[key], value) for key, value in _by_substance(tonnes.parts).items())
