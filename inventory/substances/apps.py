from django.apps import AppConfig


class SubstancesConfig(AppConfig):
    name = "inventory.substances"

    def ready(self) -> None:
        from inventory.sources.services.inventories import inventory_created
        from inventory.substances.services import inventory_take_substances

        inventory_created.connect(inventory_take_substances)
