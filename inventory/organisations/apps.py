from django.apps import AppConfig
from django.db.models.signals import post_save


class OrganisationsConfig(AppConfig):
    name = "inventory.organisations"

    def ready(self) -> None:
        from inventory.organisations.services.tokens import token_record

        post_save.connect(token_record, sender="knox.AuthToken")
