"""The substances that the directory has only a code and a title for."""

import io
import json

import pytest
from django.core.management import call_command
from openpyxl import load_workbook

from inventory.sources.models import Inventory
from inventory.submissions.checks.first_pass import first_pass
from inventory.submissions.checks.recomputation import recompute
from inventory.submissions.inputs import NewSubmission
from inventory.submissions.services.submitting import submission_create
from inventory.submissions.snapshot.reading import snapshot_of
from inventory.substances.suggestions import suggestion_for
from methods.core.builtin import builtin_edition
from methods.core.reference import Reference
from methods.core.scheme import schemes
from methods.core.substances import OwnSubstance, directory
from methods.editions.editing import with_new_row
from methods.explaining.describe import describe_model
from tests.support import inventory_of, make_user

SALT = "0152"
SOLID = {"code": SALT, "row_2tp": "102"}


def file_of(tonnes, **header):
    groups = [
        {"substance": code, "max_g_s": 0.1, "gross_t": value, "source": "Замер"}
        for code, value in tonnes.items()
    ]
    return inventory_of({"number": 1, "scheme": "declared", "inputs": {"groups": groups}}, **header)


@pytest.fixture
def salted(api):
    return api.post("api-inventory-import", body=file_of({SALT: 2, "0337": 4}))["id"]


def test_a_description_leaves_them_to_one_cached_list(api):
    fields = describe_model(schemes()["declared"].group_model, Reference(builtin_edition()))["fields"]
    field = next(field for field in fields if field["name"] == "substance")
    assert (len(field["options"]), field["more_substances"]) == (92, True)
    names = api.get("substance-names")
    assert len(names) == 830
    assert [SALT, "0152 Натрий хлорид", " (Натриевая соль соляной кислоты)"] in names


@pytest.mark.parametrize(
    ("code", "row"),
    [(SALT, "102"), ("0349", "109"), ("0417", "107"), ("1052", "108"), ("2917", "102"), ("0372", "102")],
)
def test_a_row_is_suggested(code, row):
    assert suggestion_for(directory(builtin_edition())[code]).row_2tp == row


def test_without_an_answer_it_is_calculated_and_the_form_says_what_it_lacks(api, salted):
    results = api.get("api-inventory-results", salted)
    assert results["totals"][SALT] == {"gross_t": 2}
    assert [found["code"] for found in results["warnings"]] == ["substance_undescribed"]
    form = api.get("api-form-2tp", salted)
    assert (form["section1"]["101"]["7"], form["without_row_t"]) == (4, {SALT: 2})
    assert form["filing"]["required"]  # 6 t with a class that may be 1 or 2, though the form has 4
    for page in ("form-2tp", "inventory-sending"):
        assert "0152 Натрий хлорид — 2 т" in api.page(page, salted)


def test_an_answer_is_given_once_for_the_organisation_and_goes_with_the_inventory(api, salted):
    other = api.post("api-inventory-import", body=file_of({SALT: 1}))["id"]
    for _ in range(2):
        api.post("api-substance-questions", salted, body=SOLID)
    assert api.get("api-own-substances")["version"] == 1
    assert api.get("api-substance-questions", salted)["results"] == []
    assert api.get("api-form-2tp", salted)["section1"]["102"]["7"] == 2

    next_year = api.post("api-inventory-copy", salted, body={"year": 2030})["id"]
    file = api.get("api-inventory-file", next_year)
    assert [(own["code"], own["row_2tp"]) for own in file["substances"]] == [(SALT, "102")]

    assert api.get("api-substance-questions", other)["results"][0]["saved"]["row_2tp"] == "102"
    api.post("api-substance-questions", other, body=SOLID | {"row_2tp": "109"}, status=409)
    api.post("api-substance-questions", other, body={"code": "0000", "row_2tp": "109"}, status=400)


def test_a_class_needs_a_source_and_settles_whether_to_file(api, salted):
    body, query = {"version": 0, "title": "Натрий хлорид", "hazard_class": 3, **SOLID}, {"inventory": salted}
    assert api.put("api-own-substance", body=body, query=query, status=400)["errors"][0]["path"] == ["source"]
    api.put("api-own-substance", body=body | {"source": "СанПиН"}, query=query)
    assert not api.get("api-form-2tp", salted)["filing"]["required"]


def test_a_submission_keeps_only_those_it_uses_and_tells_the_reviewer(engineer, salted):
    reviewer = make_user("inspector", organisation="Надзор", kind="regulator")
    given = NewSubmission(regulator=reviewer.organisation_id)
    submission = submission_create(engineer, Inventory.objects.get(pk=salted), given)
    snapshot = snapshot_of(submission)
    assert len(snapshot.manifest["substances"]) == 92 + 1
    assert len(json.loads(snapshot.part("tables"))["substances"]["rows"]) == 92
    assert recompute(snapshot).agrees
    points = {topic.key: topic.points for topic in first_pass(reviewer, submission)}
    assert [point.text for point in points["unknown_hazard"]] == ["0152 Натрий хлорид — 2 т"]


def exported(tmp_path, kind, file):
    source, output, said = tmp_path / "in.json", tmp_path / "out.xlsx", io.StringIO()
    source.write_text(json.dumps(file))
    call_command("export", source, kind=kind, output=output, stderr=said)
    sheets = load_workbook(output).worksheets
    return said.getvalue(), [[c for c in row if c is not None] for sheet in sheets for row in sheet.values]


def test_the_exported_form_names_all_that_has_no_row(tmp_path):
    said, rows = exported(tmp_path, "2tp-xlsx", file_of({SALT: 2, "0326": 0.5}))
    for text in (said, str(rows)):
        assert "0152 Натрий хлорид — 2 т" in text
        assert "0326 Озон — 0,5 т" in text


def test_the_order_s_tables_count_it_as_neither_solid_nor_gas(tmp_path):
    said, rows = exported(tmp_path, "inventory-xlsx", file_of({SALT: 2, "0337": 4}))
    labels = ("в том числе твердых", "жидких и газообразных", "состояние не указано")
    assert [row[-1] for row in rows if row and row[0] in labels] == [0, 4, 2] * 2
    assert next(row for row in rows if row[:1] == [SALT])[2:5] == ["не указан", "не указано", "не указан"]
    assert "0152 Натрий хлорид — 2 т" in said


def test_an_admin_adds_one_as_before_and_then_it_outranks_an_own_one():
    attributes = {"state": "solid", "row_2tp": "102", "source": "Перечень"}
    edition = with_new_row(builtin_edition(), "substances", [SALT], "Соль", attributes)
    own = OwnSubstance(code=SALT, title="Своя соль", row_2tp="109")
    assert directory(edition, [own])[SALT].title == "Соль"
    assert directory(builtin_edition(), [own])[SALT].title == "Своя соль"
