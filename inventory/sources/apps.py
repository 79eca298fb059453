from django.apps import AppConfig


class SourcesConfig(AppConfig):
    name = "inventory.sources"

    def ready(self) -> None:
        from inventory.enterprises.services import enterprise_copied, requisites_changed
        from inventory.sources.services.inventories import inventories_copy, inventories_take_requisites

        enterprise_copied.connect(inventories_copy)
        requisites_changed.connect(inventories_take_requisites)
