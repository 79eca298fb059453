from django.apps import AppConfig


class CoefficientsConfig(AppConfig):
    name = "inventory.coefficients"

    def ready(self) -> None:
        from inventory.coefficients.services.checks import inventory_check_words
        from inventory.sources.services.results import check_finders

        if inventory_check_words not in check_finders:
            check_finders.append(inventory_check_words)
