from django.apps import AppConfig


class CalendarsConfig(AppConfig):
    name = "inventory.calendars"

    def ready(self) -> None:
        from inventory.calendars.services import calendar_copy
        from inventory.enterprises.services import enterprise_copied

        enterprise_copied.connect(calendar_copy)
