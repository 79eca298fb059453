from inventory.calendars.inputs import CalendarInput
from inventory.calendars.services import calendar_save
from inventory.operations.demo import Demo, demo_file
from inventory.sources.services.inventories import inventory_answer_calendar, inventory_import


def populate(demo: Demo) -> None:
    engineer = demo.users["engineer"]
    author = {"organisation": str(engineer.organisation), "name": engineer.full_name}
    depot = demo.inventories["depot"] = inventory_import(engineer, demo_file("depot") | {"author": author})
    calendar_save(engineer, depot.facility.enterprise, CalendarInput(town="Нижний Новгород"), 0)
    inventory_answer_calendar(engineer, depot, accept=False)
