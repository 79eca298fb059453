from django.apps import AppConfig
from django.db.models.signals import post_save


class FleetsConfig(AppConfig):
    name = "inventory.fleets"

    def ready(self) -> None:
        from inventory.enterprises.services import enterprise_copied
        from inventory.fleets.services.fleets import fleet_copy
        from inventory.fleets.services.uses import use_copy_forward, use_note_site, uses_copy

        enterprise_copied.connect(fleet_copy)
        enterprise_copied.connect(uses_copy)
        post_save.connect(use_note_site, "sources.Site")
        post_save.connect(use_copy_forward, "sources.Inventory")
