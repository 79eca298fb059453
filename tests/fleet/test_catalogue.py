import pytest

from methods.fleet.catalogue import CatalogueModel, Matcher, builtin_models, match, search
from methods.fleet.classes import classify
from tests.fleet.files import REFERENCE


def test_every_model_has_a_class_and_its_own_names():
    matcher = Matcher()
    assert len(builtin_models()) >= 1_000
    for model in builtin_models():
        found = classify(model.as_unit(), REFERENCE)
        # The method has no row for a foreign petrol forklift of over 2 t.
        lacks = [finding for finding in found.findings if model.kind != "forklift" or model.made == "cis"]
        assert (bool(found.group_fields), lacks) == (True, []), model.name
        for name in filter(None, [model.name, *model.aliases.split(";")]):
            assert matcher(name).name == model.name, name


@pytest.mark.parametrize(
    ("query", "first"),
    [
        *[("камаз 5511", "КамАЗ-5511"), ("KAMA3", "КамАЗ"), ("kamaz", "КамАЗ"), ("газель", "ГАЗ-3302")],
        *[("камас 6520", "КамАЗ-6520"), ("toyta camry", "Toyota Camry"), ("солярис", "Hyundai Solaris")],
        *[("65115", "КамАЗ-65115"), ("икарус 28", "Ikarus 280"), ("маз 555102", "МАЗ-5551")],
    ],
)
def test_search(query, first):
    assert search(query)[0].name.startswith(first)


@pytest.mark.parametrize("query", ["", " - ", "звездолёт"])
def test_search_finds_nothing(query):
    assert search(query) == []


@pytest.mark.parametrize(
    ("name", "model"),
    [
        *[
            ("KAMA3 55111", "КамАЗ-55111"),
            ("Самосвал камаз55111 А001АА", "КамАЗ-55111"),
            ("3ИЛ 130", "ЗИЛ-130"),
        ],
        *[("МТЗ-82.1", "МТЗ-82"), ("T-150K", "Т-150К"), ("Toyota Camry 2.5 2019", "Toyota Camry")],
        *[("КамАЗ-55112", None), ("КамАЗ-551", None), ("КамАЗ", None), ("МТЗ-821", None), ("МАЗ-5511", None)],
        *[("Газель 2790", None), ("Газель 3221", "ГАЗ-3221"), ("ГАЗ-3307", "ГАЗ-3307")],
    ],
)
def test_match(name, model):
    assert getattr(match(name), "name", None) == model


def test_own_model_wins_under_every_spelling():
    own = CatalogueModel(name="МТЗ 82", kind="machine", power_kw=62, chassis="wheeled")
    assert match("Беларус 82.1", [own]) is own
    assert [model for model in search("мтз 82", [own]) if "82" in model.name] == [own]
