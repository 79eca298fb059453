from django.apps import AppConfig
from django.db.models import Q


class SubmissionsConfig(AppConfig):
    name = "inventory.submissions"

    def ready(self) -> None:
        from inventory.coefficients.moving import closed_filters
        from inventory.submissions.models.submissions import OPEN, State

        closed_filters.append(lambda: Q(submissions__state__in=[*OPEN, State.ACCEPTED]))
