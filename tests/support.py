"""What tests of the application share."""

import json

from django.test import Client
from django.urls import reverse

from inventory.accounts.models import Organisation, User
from inventory.jobs.working import job_run_next

PASSWORD = "a long test password"
TRUCK = {"category": "truck", "origin": "cis", "size_class": 4, "engine": "diesel", "fuel": "diesel"}


def make_user(name, role="engineer", organisation="Экопроект", kind="consultancy", **fields):
    """Users who name the same organisation are colleagues."""
    member_of = organisation and Organisation.objects.get_or_create(name=organisation, kind=kind)[0]
    return User.objects.create_user(name, password=PASSWORD, role=role, organisation=member_of, **fields)


def driveway(number=6001, per_day=10, **entry):
    group = {"name": "КамАЗ", "vehicle": TRUCK, "per_day": per_day, "peak": 2}
    return {
        "number": number,
        "name": "Проезд",
        "scheme": "driveway",
        "inputs": {"length_km": 0.5, "groups": [group]},
        **entry,
    }


def inventory_of(*sites, **header):
    """A warm year of 20 working days a month. In it, `driveway()` gives 6.1 g/km · 0.5 · 10 · 240 = 7320 g of CO."""
    return {
        "format": "vybros/1",
        "enterprise": {"name": "ООО «Проба»", "year": 2026},
        "climate": {"mean_c": [10] * 12},
        "working_days": 20,
        "sites": list(sites),
        **header,
    }


def run_jobs():
    while job_run_next():
        pass


class Api:
    """Calls routes by name as a signed-in user, and asserts the status."""

    def __init__(self, user):
        self.client = Client()
        self.client.force_login(user, "django.contrib.auth.backends.ModelBackend")

    def call(self, method, name, *args, body=None, query=None, status=None, headers=None):
        data = "" if body is None else json.dumps(body)
        response = self.client.generic(
            method, reverse(name, args=args, query=query), data, "application/json", headers=headers
        )
        expected = response.status_code == status if status else response.status_code < 300
        assert expected, (response.status_code, response.content.decode()[:2000])
        is_json = response.get("Content-Type", "").startswith("application/json")
        return response.json() if is_json else response

    def get(self, name, *args, **options):
        return self.call("GET", name, *args, **options)

    def post(self, name, *args, **options):
        return self.call("POST", name, *args, **options)

    def put(self, name, *args, **options):
        return self.call("PUT", name, *args, **options)

    def delete(self, name, *args, **options):
        return self.call("DELETE", name, *args, **options)

    def page(self, name, *args, **query):
        return self.get(name, *args, query=query).content.decode()

    def document(self, answer):
        """Run the job of a 202 answer and download what it made."""
        run_jobs()
        assert self.get("api-job", answer["job"])["error"] == ""
        return self.client.get(reverse("api-job-download", args=[answer["job"]])).content
