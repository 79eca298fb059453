"""What the mean vehicle of a flow emits on its way through the section, in grams."""

from collections.abc import Callable, Iterable, Sequence

from methods.core.run import Run
from methods.core.tables import join_key
from methods.schemes.streets import factors, formulas
from methods.schemes.streets.inputs import StreetInputs, model_symbols

MODES = ("running", "stops", "idling")
FUEL = "fuel"
_BY_MODE = ("CO", "NOx", "PM", "VOC", "CH4", FUEL)
_FUELS = {"petrol_or_gas": "бензин и газ", "diesel": "дизельное"}

Grams = dict[str, float]


class MeanVehicle:
    """A `month` is a column of tables А.6 and А.7: the month's number, or "year"."""

    def __init__(self, run: Run, street: StreetInputs, index: int) -> None:
        self._run, self._index, flow = run, index, street.groups[index]
        self.shares = factors.model_shares(run, flow)
        speed = _chooser(run, flow.speed_kmh, "скорость сообщения")
        k_stop = factors.stop_speed(run, _chooser(run, flow.speed_change, "потеря скорости при остановке"))
        self._amounts = (street.length_km, formulas.weighted_stops(flow.stops, k_stop), flow.delay_minutes)
        self._slopes = factors.slopes(run, _chooser(run, flow.gradient_percent, "уклон"))
        self._surface = run.cell("street_surface", street.surface, factors.FACTOR)
        self._specific = {pollutant: self._specific_of(pollutant, speed) for pollutant in _BY_MODE}
        self._warm = {
            pollutant: {
                model: formulas.warm_grams(*specific, *self._amounts, *self._corrections(pollutant))
                for model, specific in models.items()
            }
            for pollutant, models in self._specific.items()
        }
        self.by_distance = self._group_3(street.length_km)
        for pollutant, models in self._specific.items():
            self.label({model: specific[0] for model, specific in models.items()}, pollutant)
            self.label(self._warm[pollutant], pollutant)

    def label(self, by_model: dict[str, float], pollutant: str, months: Sequence[int] = ()) -> None:
        """Names the model beside each of these lines of an explanation."""
        if self._run.traced:
            symbols = self._run.conditions.cached(model_symbols)
            for model, figure in by_model.items():
                self._run.mark(figure, self._index, pollutant, months, symbols[model])

    def grams(self, month: str) -> Grams:
        """Of all four groups of substances, without evaporation."""

        def mean(pollutant: str, models: list[str]) -> float:
            warm = [self._warm[pollutant][model] for model in models]
            formula = formulas.mean_fuel if pollutant == FUEL else formulas.mean_grams
            grams = formula(self._shares_of(models), warm, self._cold(pollutant, models, month))
            if pollutant == FUEL:
                self._run.mark(grams, self._index, FUEL, _months(month), _FUELS[factors.fuel_of(models[0])])
            return grams

        return self._groups_1_and_2(mean) | self.by_distance | self._group_4(month)

    def grams_in_mode(self, month: str, mode: str) -> Grams:
        """Of the substances that depend on the driving mode."""
        at = MODES.index(mode)

        def mean(pollutant: str, models: list[str]) -> float:
            specific = [self._specific[pollutant][model][at] for model in models]
            cold, corrections = self._cold(pollutant, models, month), self._corrections(pollutant)
            return formulas.mode_grams(
                self._shares_of(models), specific, cold, self._amounts[at], *corrections
            )

        return self._groups_1_and_2(mean)

    def _specific_of(self, pollutant: str, speed: float) -> dict[str, tuple[float, float, float]]:
        """The factors of the three modes, for each model that emits the pollutant."""
        run = self._run
        return {
            model: (
                factors.running(run, model, pollutant, speed),
                factors.listed(run, "street_stops", model, pollutant),
                factors.listed(run, "street_idling", model, pollutant),
            )
            for model in self.shares
            if join_key(model, pollutant) in run.edition.rows(factors.RUNNING)
        }

    def _corrections(self, pollutant: str) -> tuple[float, float]:
        return self._slopes[pollutant != "NOx"], self._surface

    def _shares_of(self, models: Iterable[str]) -> list[float]:
        return [self.shares[model] for model in models]

    def _cold(self, pollutant: str, models: Iterable[str], month: str) -> list[float]:
        return [self._run.cached(factors.cold_engine, model, pollutant, month) for model in models]

    def _groups_1_and_2(self, mean: Callable[[str, list[str]], float]) -> Grams:
        grams = {
            name: mean(name, list(models)) for name, models in self._warm.items() if models and name != FUEL
        }
        grams["NMVOC"] = formulas.nmvoc_grams(grams["VOC"], grams["CH4"])
        by_fuel: dict[str, list[str]] = {}
        for model in self.shares:
            by_fuel.setdefault(factors.fuel_of(model), []).append(model)
        burnt = [mean(FUEL, models) for models in by_fuel.values()]
        contents = [self._run.cached(factors.fuel_contents, fuel) for fuel in by_fuel]
        for pollutant in contents[0]:
            grams[pollutant] = formulas.fuel_derived_grams([of[pollutant] for of in contents], burnt)
        return grams | {FUEL: formulas.all_fuel_grams(burnt)}

    def _group_3(self, length: float) -> Grams:
        found: dict[str, list[tuple[float, float]]] = {}
        for model, share in self.shares.items():
            for pollutant, per_km in self._run.cells("street_per_km", model).items():
                found.setdefault(pollutant, []).append((share, per_km))
        return {
            name: formulas.distance_grams(length, *zip(*parts, strict=True)) for name, parts in found.items()
        }

    def _group_4(self, month: str) -> Grams:
        voc, methane = (
            zip(self._warm[name].values(), self._cold(name, self.shares, month), strict=True)
            for name in ("VOC", "CH4")
        )
        nmvoc = [
            formulas.model_nmvoc(share, *of_voc, *of_methane)
            for share, of_voc, of_methane in zip(self.shares.values(), voc, methane, strict=True)
        ]
        self.label(dict(zip(self.shares, nmvoc, strict=True)), "NMVOC", _months(month))
        percents = [self._run.cached(factors.nmvoc_percents, model) for model in self.shares]
        return {
            name: formulas.hydrocarbon_grams(nmvoc, [of[name] for of in percents]) for name in percents[0]
        }


def _months(month: str) -> list[int]:
    return [] if month == "year" else [int(month) - 1]


def _chooser(run: Run, value: float, title: str) -> float:
    """An input that picks columns is fixed in a workbook: a new value could need other columns."""
    return run.fixed(float(value), f"{title}: по этому значению выбраны столбцы таблицы")
