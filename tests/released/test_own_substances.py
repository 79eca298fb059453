"""An own substance whose code the directory has gained since keeps its data."""

# The backup's own substance, under a code that 1.0.0 lacked and today's directory names.
OLD_CODE, CODE = "9901", "0152"


def use_the_own_substance():
    from django.db import connection
    from django.test.utils import setup_test_environment

    from inventory.accounts.models import User
    from inventory.sources.models import Inventory
    from inventory.substances.models import Directory
    from tests.released.population import LAST_YEAR
    from tests.support import Api

    setup_test_environment()
    with connection.cursor() as cursor:
        for table, columns in (
            ("substances_directory", ["substances"]),
            ("sources_inventory", ["header"]),
            ("sources_site", ["entry", "result", "tonnes"]),
        ):
            for name in columns:
                cursor.execute(
                    f"UPDATE {table} SET {name} = REPLACE({name}, %s, %s)", [f'"{OLD_CODE}"', f'"{CODE}"']
                )
    api = Api(
        User.objects.filter(organisation=Directory.objects.get().organisation_id, role="engineer").first()
    )
    own = api.get("api-own-substances")
    own["substances"] += [{"code": "2917", "title": "Свой пух", "row_2tp": "102"}]
    api.put("api-own-substances", body=own)
    copy = api.post("api-inventory-copy", LAST_YEAR, body={"year": 2040})["id"]
    imported = api.post("api-inventory-import", body=api.get("api-inventory-file", LAST_YEAR))["id"]
    found = []
    for pk in (LAST_YEAR, copy, imported):
        known, form = Inventory.objects.get(pk=pk).conditions.substances, api.get("api-form-2tp", pk)
        found.append(
            [known[CODE].title, known[CODE].hazard_class, form["section1"]["109"]["7"], "0349" in known]
        )
    return found


def test_it_stays_in_the_database_in_a_copy_and_in_a_file(restored):
    assert restored("1.0.0").call(use_the_own_substance) == [["Своё вещество", 3, 0.05, True]] * 3
