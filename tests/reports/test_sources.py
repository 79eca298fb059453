import pytest

from methods.explaining.sources import SourceKind, source_kinds, sources
from tests.reports.depots import dossier_with, emitting


@pytest.mark.parametrize(
    ("number", "fields", "expected"),
    [
        (6000, {}, SourceKind(True, True, False)),
        (6001, {}, SourceKind(True, False, False)),
        (1, {"by_default": False}, SourceKind(False, False, False)),
        (1, {"by_default": False, "stationary": True}, SourceKind(True, True, False)),
        (1, {"stationary": False}, SourceKind(False, False, False)),
        (1, {"organised": False, "burns_fuel": True}, SourceKind(True, False, True)),
        (6001, {"organised": True}, SourceKind(True, True, False)),
    ],
)
def test_a_site_overrides_the_defaults(number, fields, expected):
    assert source_kinds(dossier_with(emitting(number, {}, **fields))) == [expected]


def test_a_linked_site_follows_its_main_site_even_when_listed_first():
    linked = emitting(6002, {"0337": 1}, link={"to": 1}, stationary=False)
    dossier = dossier_with(linked, emitting(1, {"0337": 2}, burns_fuel=True))
    (source,) = sources(dossier)
    assert source_kinds(dossier) == [SourceKind(True, True, True)] * 2
    assert [member.position for member in source.members] == [1, 0]
    assert source.emissions["0337"]["gross_t"] == 3


def test_only_the_first_variant_is_a_source():
    dossier = dossier_with(emitting(1, {"0337": 5}, variant=2), emitting(1, {"0337": 2}))
    assert [source.emissions["0337"]["gross_t"] for source in sources(dossier)] == [2]


def test_outlets_share_a_site():
    outlets = [{"number": 7, "share_percent": 75, "name": "Шахта"}, {"number": 6007, "share_percent": 25}]
    shaft, gate = sources(dossier_with(emitting(1, {"0337": 40}, outlets=outlets)))
    assert (shaft.label, shaft.kind.organised) == ("0007 Шахта", True)
    assert (gate.label, gate.kind.organised) == ("6007 Участок 1", False)
    assert [s.emissions["0337"] for s in (shaft, gate)] == [
        {"gross_t": 30, "max_g_s": 3},
        {"gross_t": 10, "max_g_s": 1},
    ]
