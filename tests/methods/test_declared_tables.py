"""What a `tables.toml` declares, and the keys that must not repeat."""

from fnmatch import fnmatchcase

import pytest

from methods.core import builtin
from methods.core.scheme import register, schemes
from methods.core.substances import FORM_ROWS
from methods.editions import rules
from methods.editions.places import Place, cells_of
from methods.schemes.depots.vehicles import CATALYSTS, CATEGORIES, ORIGINS
from methods.schemes.workshops.process_inputs import UNITS

MANIFEST = '[common]\nmethod = "М"\n[trial]\ntitle = "Т"\nrow = ["name"]\nvalues = ["value"]\n'


@pytest.fixture
def built_from(tmp_path, monkeypatch):
    def build(**folders):
        for name, lines in folders.items():
            (tmp_path / name).mkdir()
            (tmp_path / name / "tables.toml").write_text(MANIFEST, encoding="utf-8")
            (tmp_path / name / "trial.csv").write_text(f"name,value\n{lines}\n", encoding="utf-8")
        monkeypatch.setattr(builtin, "DATA_DIR", tmp_path)
        return builtin.builtin_edition.__wrapped__()

    return build


def test_a_table_key_cannot_repeat(built_from):
    with pytest.raises(
        ValueError, match=r"trial is declared twice: for one/trial\.csv and for two/trial\.csv"
    ):
        built_from(one="a,1", two="a,1")


def test_a_cell_cannot_have_two_values(built_from):
    with pytest.raises(ValueError, match=r"one/trial\.csv gives two values for row a, column value"):
        built_from(one="a,1\nb,2\na,3")


def test_a_scheme_key_cannot_repeat():
    class Copy(type(schemes()["driveway"])):
        pass

    with pytest.raises(
        ValueError, match=r"driveway is taken by methods\.schemes\.depots\.driveway\.Driveway"
    ):
        register(Copy)


@pytest.mark.parametrize(
    ("place", "expected"),
    [
        (Place("constants", "min_averaging_min", "value"), rules.Range(0.1, 1440)),
        (Place("constants", "gate_idle_min", "value"), rules.Range(0, 1440)),
        (Place("constants", "cold_below_c", "value"), rules.Range(-60, 60)),
        (Place("constants", "load_factor", "value"), rules.Range(0, 100)),
        (Place("substances", "0301", "hazard_class"), rules.Range(1, 4, whole=True)),
        (Place("substances", "0301", "obuv_mg_m3"), rules.Range(1e-12, 1e6)),
        (Place("fuel_equipment", "pump_test", "2732"), rules.Range(0, 1e6)),
    ],
)
def test_a_cell_takes_the_first_range_that_fits_it(place, expected):
    assert rules.range_of(place) == expected


def test_every_pattern_of_a_range_fits_some_cell():
    keys = [(place.table, f"{place.row}:{place.column}") for place, _ in cells_of(builtin.builtin_edition())]
    for table, layout in builtin.layouts().items():
        for pattern in layout.ranges:
            assert any(fnmatchcase(key, pattern) for name, key in keys if name == table), (table, pattern)


def test_a_new_row_is_offered_what_its_scheme_can_read():
    for table in ("vehicle_factors", "catalyst"):
        assert [part.choices for part in rules.OPEN[table].key[:2]] == [CATEGORIES, ORIGINS]
    assert rules.OPEN["catalyst"].key[2].choices == CATALYSTS
    assert rules.OPEN["process_factors"].attributes["unit"].choices == UNITS
    assert rules.OPEN["parts_wash"].attributes["unit"].choices.items() <= UNITS.items()
    assert rules.WORKSHOPS.keys() <= schemes().keys()
    assert rules.OPEN["substances"].attributes["row_2tp"].choices == FORM_ROWS
