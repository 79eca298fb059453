from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from inventory.audit.models import AuditRow
from inventory.coefficients.inputs import CellEdits
from inventory.coefficients.services.drafts import cells_edit, draft_create
from methods.core.builtin import builtin_edition
from methods.core.inventory import calculate
from methods.core.tables import Edition as Tables
from methods.models import Edition, PublishedEditionError
from tests.coefficients.support import CO, draft_with, edited, publish, set_cells, value_in
from tests.support import TRUCK, driveway, inventory_of, make_user, run_jobs

COLD = CO.replace("warm", "cold")


def gross(draft, site):
    [result] = calculate(inventory_of(site), Edition.objects.get(pk=draft).load())["sites"]
    return {substance: figures["gross_t"] for substance, figures in result["emissions"].items()}


def add_row(admin, draft, table, status=None, **fields):
    return admin.post("api-edition-rows", draft, table, body={"source": "Паспорт", **fields}, status=status)


def test_an_edit_needs_a_source_and_can_be_restored(admin, builtin):
    draft = draft_with(admin, {CO: 6.2, COLD: 7.5})
    cell = Edition.objects.get(pk=draft).load().describe_cell(*CO.split(":"))
    assert (cell["basis"], cell["source"], cell["unit"], cell["printed_table"]) == (
        "edited",
        "Книга, с. 5",
        "г/км",
        "2.8",
    )
    assert AuditRow.objects.first().before[CO]["value"] == 6.1
    no_source = {"source": " ", "cells": [{"cell": CO, "value": 6.3, "was": 6.2}]}
    admin.post("api-edition-cells", draft, body=no_source, status=400)
    set_cells(admin, draft, {CO: 6.3, COLD: -1}, status=400)
    assert value_in(draft, CO) == 6.2
    admin.post(
        "api-edition-restore", draft, "vehicle_factors", body={"row": CO.split(":")[1], "column": "CO|warm"}
    )
    assert (value_in(draft, CO), value_in(draft, COLD)) == (6.1, 7.5)
    admin.post("api-edition-restore", draft, "vehicle_factors", body={})
    assert admin.get("api-edition", draft)["digest"] == admin.get("api-edition", builtin)["digest"]


def test_edits_from_two_pages_do_not_lose_each_other(admin):
    draft = draft_with(admin)

    def send(key, value, was, status=None):
        body = {"source": "Книга", "cells": [{"cell": key, "value": value, "was": was}]}
        return admin.post("api-edition-cells", draft, body=body, status=status)

    send(CO, 6.2, 6.1)
    send(COLD, 7.5, 7.4)
    assert send(CO, 6.3, 6.1, status=409)["differences"][0][1:] == ["6,2", "6,3"]
    assert (value_in(draft, CO), value_in(draft, COLD)) == (6.2, 7.5)


@pytest.mark.django_db(transaction=True)
def test_edits_at_the_same_moment_are_all_kept():
    user = make_user("admin", "viewer", None, is_admin=True)
    draft = draft_create(user, "Черновик", Edition.objects.builtin())
    keys = [f"ramp:spark|up:{pollutant}" for pollutant in ("CO", "CH", "NOx", "SO2")]
    edits = [
        CellEdits(source="Книга", cells=[{"cell": k, "value": 9, "was": value_in(draft.pk, k)}]) for k in keys
    ]

    def send(edit):
        try:
            return cells_edit(user, draft, edit)
        finally:
            connection.close()

    with ThreadPoolExecutor(len(keys)) as pool:
        assert list(pool.map(send, edits)) == [1] * 4
    assert [value_in(draft.pk, key) for key in keys] == [9] * 4


def test_an_added_vehicle_class_calculates(admin):
    draft, head = draft_with(admin), "vehicle_factors:truck|cis|5|petrol"
    parts = {"key_1": "truck", "key_2": "cis", "key_3": "5"}
    add_row(admin, draft, "vehicle_factors", 400, **parts, key_4="injection")
    add_row(admin, draft, "vehicle_factors", 400, **parts, key_4="diesel")
    add_row(admin, draft, "vehicle_factors", **parts, key_4="petrol")
    assert len(admin.get("api-edition-changes", draft)["errors"]) == 3
    assert f'data-cell="{head}|run:CO|warm"' in admin.page("edition-table", draft, "vehicle_factors")
    columns = (
        "warmup:{}|warm",
        "warmup:{}|cold",
        "warmup:{}|cold_preheated",
        "run:{}|warm",
        "run:{}|cold",
        "idle:{}|all",
    )
    set_cells(admin, draft, {f"{head}|{c.format(p)}": 2 for c in columns for p in ("CO", "CH", "NOx", "SO2")})
    publish(admin, draft)
    site = driveway()
    site["inputs"]["groups"][0]["vehicle"] = TRUCK | {
        "size_class": 5,
        "engine": "carburettor",
        "fuel": "petrol",
    }
    assert gross(draft, site)["0337"] == pytest.approx(2 * 0.5 * 10 * 240e-6)
    rows = Edition.objects.get(pk=draft).load().rows("vehicle_factors")
    units = [
        {c.unit for c in rows[f"truck|cis|5|petrol|{mode}"].cells.values()}
        for mode in ("warmup", "run", "idle")
    ]
    assert units == [{"г/мин"}, {"г/км"}, {"г/мин"}]


def test_an_added_substance_rod_and_paint_calculate(admin):
    draft = draft_with(admin)
    add_row(admin, draft, "substances", 400, key_1="777", title="Проба", state="solid", row_2tp="102")
    add_row(admin, draft, "substances", key_1="0777", title="Проба", state="solid", row_2tp="102")
    add_row(
        admin, draft, "process_factors", key_1="ЭП-1", title="Электроды ЭП-1", scheme="welding", unit="g/kg"
    )
    add_row(admin, draft, "paints", key_1="ХВ-1", title="Эмаль ХВ-1")
    add_row(admin, draft, "paints", 400, key_1="хв-1", title="Та же")
    add_row(admin, draft, "ramp", 400, key_1="x")
    paint = {"paints:ХВ-1:volatile_percent": 40, "paints:ХВ-1:0621": 75, "paints:ХВ-1:0777": 25}
    set_cells(admin, draft, {"process_factors:ЭП-1:0777": 3, "substances:0777:pdk_mr_mg_m3": 0.5, **paint})
    admin.post(
        "api-edition-row-removal", draft, "substances", body={"row": "0777", "source": "Ошибка"}, status=400
    )
    publish(admin, draft)
    amounts = {"kg_per_year": 1000, "kg_per_hour": 1}
    welding = {"scheme": "welding", "inputs": {"groups": [{"process": "ЭП-1", **amounts}]}}
    painting = {
        "scheme": "painting",
        "inputs": {"groups": [{"method": "brush", "paint": {"material": "ХВ-1", **amounts}}]},
    }
    assert gross(draft, driveway(**welding)) == pytest.approx({"0777": 0.003})
    assert gross(draft, driveway(**painting)) == pytest.approx({"0621": 0.3, "0777": 0.1})
    content = Edition.objects.get(pk=draft).load()
    described = content.describe_cell("paints", "ХВ-1", "0777")
    assert (described["column_title"], described["unit"]) == ("0777 Проба", "% летучей части")
    assert content.cell("substances", "0777", "pdk_mr_mg_m3").unit == "мг/м³"


def test_a_rows_unit_and_name_can_be_corrected(admin):
    draft = draft_with(admin)
    body = {"row": "kerosene", "title": "Керосин", "unit": "g/s", "source": "Книга"}
    admin.put("api-edition-rows", draft, "parts_wash", body=body)
    admin.put("api-edition-rows", draft, "parts_wash", body=body | {"row": "none"}, status=400)
    row = Edition.objects.get(pk=draft).load().row("parts_wash", "kerosene")
    assert (row.title, row.attributes["unit"], row.cells["2732"].unit) == ("Керосин", "g/s", "г/с")
    admin.post("api-edition-restore", draft, "parts_wash", body={"row": "kerosene", "column": "2732"})
    assert "а строка считается в «г/с»" in admin.get("api-edition-changes", draft)["errors"][0]["message"]


def test_a_removed_class_goes_and_comes_back_whole(admin):
    draft, row = draft_with(admin), {"row": "truck|cis|4|diesel|run"}
    admin.post("api-edition-row-removal", draft, "vehicle_factors", body={**row, "source": "Ошибка"})
    assert admin.page("edition-changes", draft).count("Вернуть встроенную") == 3
    admin.post("api-edition-restore", draft, "vehicle_factors", body=row)
    changes = admin.get("api-edition-changes", draft)
    assert changes["rows"] == changes["cells"] == []
    publish(admin, draft, status=400)


def test_publishing_waits_for_the_impact_a_confirmation_and_a_fresh_look(admin):
    draft = draft_with(admin, {CO: 0.5})

    def refusal(status=409, **body):
        return admin.post("api-edition-publish", draft, body={"review": review, **body}, status=status)[
            "detail"
        ]

    review = admin.get("api-edition-changes", draft)["review"]
    assert "Подтвердите" in refusal()
    assert "оцените влияние" in refusal(confirmed=True)
    admin.post("api-edition-impact", draft)
    run_jobs()
    set_cells(admin, draft, {"paints:646:0621": 1})
    assert "ещё раз" in refusal(confirmed=True)
    review = admin.get("api-edition-changes", draft)["review"]
    assert "100 %" in refusal(400, confirmed=True)
    admin.post("api-edition-restore", draft, "paints", body={})
    publish(admin, draft, confirmed=True)
    publish(admin, draft_with(admin, {CO: 0.6}), status=400)  # the same title


def test_a_published_edition_never_changes(admin):
    pk = publish(admin, draft_with(admin, {CO: 6.2}))
    set_cells(admin, pk, {CO: 6.3}, status=409)
    admin.delete("api-edition", pk, status=409)
    admin.put("api-edition", pk, body={"title": "Иначе"}, status=409)
    edition, rows = Edition.objects.get(pk=pk), Edition.objects.filter(pk=pk)
    edition.published_at = None
    for attempt in (edition.save, edition.delete, rows.delete, lambda: rows.update(content="{}")):
        with pytest.raises(PublishedEditionError):
            attempt()
    assert value_in(pk, CO) == 6.2


def test_an_edition_moves_between_installations(admin):
    pk = publish(admin, draft_with(admin, {CO: 6.2}))
    file = admin.get("api-edition-file", pk)
    imported = admin.post("api-edition-import", body=file)
    assert (imported["digest"], imported["published_at"]) == (admin.get("api-edition", pk)["digest"], None)


def release(monkeypatch, values):
    shipped = Tables("Встроенные таблицы 9.0", edited(builtin_edition(), values).tables)
    monkeypatch.setattr("methods.models.builtin_edition", lambda: shipped)


def test_new_built_in_tables_become_current_if_nothing_is_lost(builtin, monkeypatch):
    release(monkeypatch, {COLD: 7.5})
    assert value_in(Edition.objects.current().pk, COLD) == 7.5
    assert value_in(builtin, COLD) == 7.4


def test_new_built_in_tables_wait_for_the_admins_corrections(admin, builtin, monkeypatch):
    corrected = draft_with(admin, {CO: 6.2})
    add_row(admin, corrected, "road_regions", key_1="Новый край")
    set_cells(admin, corrected, {"road_regions:Новый край:zone": 3})
    publish(admin, corrected)
    release(monkeypatch, {"ramp:spark|up:CO": 2.5})
    assert Edition.objects.current().pk == corrected
    assert "Перенести правки" in admin.page("editions")
    body = {"title": "Обе", "base": Edition.objects.builtin().pk, "corrections_from": corrected}
    both = publish(admin, admin.post("api-editions", body=body)["id"])
    assert [value_in(both, key) for key in (CO, "ramp:spark|up:CO", "road_regions:Новый край:zone")] == [
        6.2,
        2.5,
        3,
    ]
    assert "Перенести правки" not in admin.page("editions")
    admin.post("api-edition-current", builtin)
    assert Edition.objects.current().pk == builtin
