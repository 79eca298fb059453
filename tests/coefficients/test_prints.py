import hashlib

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from inventory.coefficients.grids import Heading, heading_rows
from inventory.coefficients.models import CellCheck, Print, Proposal
from inventory.sources.services.inventories import inventory_copy, inventory_import
from inventory.sources.services.results import inventory_checks
from tests.coefficients.support import CO, draft_with, paste_print, print_of, publish, tick
from tests.support import Api, driveway, inventory_of, make_user, run_jobs

BOOK = {"book": "Методика НИИАТ, 1998"}
CH, RAMP = CO.replace("CO", "CH"), "ramp:spark|up:CO"


@pytest.fixture(scope="module")
def text():
    """The running factors of trucks, with 6.3 for our 6.1, and the ramp's factors."""
    return print_of([CO, RAMP], {CO: 6.3})


@pytest.fixture
def copy(api, builtin, text):
    return paste_print(api, builtin, text)


def confirm(who, copy, status=None, **body):
    return who.post("api-print-confirm", copy, body=BOOK | body, status=status)


def settle(who, copy, verdict, cell=CO, status=None):
    return who.post("api-print-settle", copy, body={**BOOK, "cell": cell, "verdict": verdict}, status=status)


def test_only_what_matched_is_confirmed_table_by_table_and_once(api, inventory, copy):
    assert inventory_checks(inventory) == {}
    [ramp] = [t["key"] for t in api.get("api-print", copy)["found"]["tables"] if t["table"] == "ramp"]
    confirm(api, copy, tables=[ramp])
    assert {key.partition(":")[0] for key in inventory_checks(inventory)} == {"ramp"}
    assert [confirm(api, copy)["cells"] > 0 for _ in range(2)] == [True, False]
    checked = inventory_checks(inventory)
    assert (CH in checked, CO in checked, CellCheck.objects.count()) == (True, False, len(checked))
    page = api.page("print", copy, inventory=inventory.pk)
    assert ("в тексте 6,3" in page, "входит в расчёт" in page, "Подтвердить все" in page) == (
        True,
        True,
        False,
    )


def test_a_request_cannot_say_what_matched(api, copy):
    for body in ({"cells": [CO]}, {"tables": ["none"]}, {"tables": []}, {"book": " "}):
        confirm(api, copy, 400, **body)
    settle(api, copy, "ours_wrong", CH, 400)
    assert (CellCheck.objects.count(), Proposal.objects.count()) == (0, 0)


def test_the_record_names_the_file_which_is_not_kept(api, inventory, builtin, text):
    for _ in range(2):
        file = SimpleUploadedFile("методика.txt", text.encode())
        assert (
            api.client.post(reverse("api-edition-prints", args=[builtin]), {"file": file}).status_code == 202
        )
    run_jobs()
    copy, digest = Print.objects.get(), hashlib.sha256(text.encode()).hexdigest()
    confirm(api, copy.pk)
    check = CellCheck.objects.get(cell=CH)
    assert (copy.content, check.file_name, check.file_hash) == (None, "методика.txt", digest)
    assert (
        f"{BOOK['book']} (файл «методика.txt», SHA-256 {digest}) · табл. " in inventory_checks(inventory)[CH]
    )
    assert ", строка " in check.file_place


def test_a_check_serves_the_consultancy_and_an_admins_everyone(
    api, admin, engineer, inventory, builtin, copy, text
):
    foreign = inventory_import(make_user("rival", organisation="Конкурент"), inventory_of(driveway()))
    confirm(api, copy)
    next_year = inventory_copy(engineer, inventory, 2027)
    edition = publish(admin, draft_with(admin, {RAMP: 2.1}))
    api.post("api-inventory-edition", next_year.pk, body={"edition": edition})
    next_year.refresh_from_db()
    assert inventory_checks(inventory).keys() - inventory_checks(next_year).keys() == {RAMP}
    assert inventory_checks(foreign) == {}
    confirm(admin, paste_print(admin, builtin, text))
    assert "(администратор)" in inventory_checks(foreign)[CH]


def test_ours_wrong_is_one_proposal_and_then_a_checked_correction(api, admin, inventory, copy):
    first, second = (settle(api, copy, "ours_wrong")["proposal"] for _ in range(2))
    assert (first == second, first["was"], first["value"]) == (True, 6.1, 6.3)
    settle(api, copy, "misprint", status=409)
    assert (CO in inventory_checks(inventory), first["file_place"] in admin.page("proposals")) == (
        False,
        True,
    )
    api.post("api-inventory-corrections", inventory.pk, body={"take": [first["id"]]})
    inventory.refresh_from_db()
    assert "вставленный текст, SHA-256" in inventory_checks(inventory)[CO]


def test_a_misprint_confirms_nothing_and_can_be_taken_back(api, inventory, copy):
    settle(api, copy, "misprint")
    confirm(api, copy)
    assert (api.get("api-print", copy)["misprints"], CO in inventory_checks(inventory)) == ([CO], False)
    settle(api, copy, "open")
    assert (api.get("api-print", copy)["misprints"], Proposal.objects.count()) == ([], 0)


def test_a_texts_checks_are_withdrawn_together_and_no_others(api, inventory, builtin, copy):
    tick(api, builtin, cells=[CH])
    made = confirm(api, copy)["cells"]
    Api(make_user("colleague")).post("api-print-withdrawal", copy, status=403)
    assert [api.post("api-print-withdrawal", copy)["cells"] for _ in range(2)] == [made, 0]
    assert list(inventory_checks(inventory)) == [CH]


def test_a_text_with_no_table_is_refused_and_leaves_nothing(api, admin, builtin):
    job = api.post("api-edition-prints", builtin, body={"text": "Просто письмо"})["job"]
    run_jobs()
    assert "не найдено ни одной знакомой таблицы" in api.get("api-job", job)["error"]
    admin.post("api-edition-prints", draft_with(admin), body={"text": "Текст"}, status=409)
    assert not Print.objects.exists()


def test_the_paper_grids_have_each_used_cell_once_and_the_heaviest_table_first(api, inventory):
    cells = api.get("api-inventory-cells", inventory.pk)["cells"]
    page, left = api.page("inventory-checks", inventory.pk), [c for c in cells if c["basis"] != "document"]
    assert [page.count(f'name="cells" value="{cell["key"]}"') for cell in left] == [1] * len(left)
    assert page.count('name="cells"') == len(left)
    assert CO in page.split('id="grid-')[1]
    assert api.page("inventory-check-sheet", inventory.pk).count('class="blank"') == len(left)


def test_neighbouring_columns_share_their_upper_headings():
    assert heading_rows([("CO", "тёплый"), ("CO", "холодный"), ("Pb",), ("Pb",)]) == [
        [Heading("CO", 2, 1), Heading("Pb", 1, 2), Heading("Pb", 1, 2)],
        [Heading("тёплый", 1, 1), Heading("холодный", 1, 1)],
    ]


def test_a_correction_whose_check_is_withdrawn_is_still_said_to_be_in_use(api, inventory, copy):
    def said():
        page = api.page("inventory-checks", inventory.pk)
        return "не взято в расчёт: 1" in page, "в расчёте, но не сверено с книгой: 1" in page

    proposal = settle(api, copy, "ours_wrong")["proposal"]
    assert said() == (True, False)
    api.post("api-inventory-corrections", inventory.pk, body={"take": [proposal["id"]]})
    assert said() == (False, False)
    api.post("api-print-withdrawal", copy)
    assert said() == (False, True)
    assert "уже в расчёте, но не сверено" in api.page("inventory-corrections", inventory.pk)


@pytest.mark.parametrize("page", ["27", "с. 27", "С.27", "стр. 27", "страница 27"])
def test_a_page_is_named_once(page):
    assert CellCheck(book="Книга", page=page).source == "Книга, с. 27"


def test_doubts_come_before_the_differences_and_a_paste_has_its_time(api, inventory, builtin):
    row = "Тип двигателя CO CH NOx SO2\nдо 1,2 Б 2,5 0,02 0,20 0,009\n"
    copy = paste_print(api, builtin, "Выбросы легковых автомобилей на холостом ходу\n" + row)
    page = api.page("print", copy)
    assert page.index("не переставлены ли") < page.index("Ошибка у нас")
    at = timezone.localtime(Print.objects.get().at)
    assert f"({at:%d.%m.%Y %H:%M})" in api.page("inventory-checks", inventory.pk)
