"""Rules that are stated once, and ties between apps that are written down."""

import inspect
import re
from importlib import import_module
from pathlib import Path

import pytest
from django.conf import settings
from django.template import Context, Template, TemplateSyntaxError

from inventory import ties
from inventory.submissions.services.notices import editors_of
from tests.support import Api, make_user

ROOT = Path(__file__).parents[2]


def found_in_product(pattern):
    """What matches, by file."""
    folders = ("benchmarks", "config", "inventory", "methods", "reports", "templates")
    files = (
        path for folder in folders for kind in ("py", "html") for path in (ROOT / folder).rglob(f"*.{kind}")
    )
    return {
        path.relative_to(ROOT).as_posix(): found
        for path in files
        if (found := re.findall(pattern, path.read_text(encoding="utf-8")))
    }


def test_a_slot_refuses_an_unknown_name():
    with pytest.raises(TemplateSyntaxError, match="no slot 'inventory_tab'"):
        Template('{% slot "inventory_tab" %}').render(Context())


def test_every_slot_is_on_a_page_and_every_template_for_one_is_listed():
    placed = {name for names in found_in_product(r'{% slot "(\w+)" %}(?!`)').values() for name in names}
    assert placed == set(settings.SLOTS)
    written = [(path.stem, path.parts[-3]) for path in (ROOT / "templates").glob("*/slots/*")]
    assert sorted(written) == sorted((name, app) for name, apps in settings.SLOTS.items() for app in apps)


def test_a_new_role_may_not_write_until_it_is_listed(engineer, depot):
    auditor = make_user("auditor", "auditor")
    site = depot.sites.first()
    assert Api(auditor).get("api-site", site.pk)["id"] == site.pk
    Api(auditor).post("api-site-copy", site.pk, body={}, status=403)
    assert list(editors_of(engineer.organisation_id)) == [engineer]


def test_which_variant_counts_is_stated_once():
    assert found_in_product(r"""variant(?:"\]|", 1\))?(?: [!=]= |=)1\b""") == {}


def test_every_tie_has_one_body_of_the_same_signature():
    declared = [
        (name, inspect.signature(getattr(import_module(path.removesuffix(".py").replace("/", ".")), name)))
        for path, names in found_in_product(r"@tie\ndef (\w+)").items()
        for name in names
    ]
    bodies = [
        (name, inspect.signature(body))
        for name, body in inspect.getmembers(ties, inspect.isfunction)
        if body.__module__ == ties.__name__
    ]
    assert sorted(declared, key=lambda each: each[0]) == bodies


def test_no_app_listens_to_a_signal_or_reads_the_order_of_apps():
    assert found_in_product(r"django\.dispatch|models\.signals|def ready\(") == {}
    assert found_in_product(r"(?:sorted\()?settings\.PRODUCT_APPS") == {
        "inventory/web/discovery.py": ["sorted(settings.PRODUCT_APPS"]
    }


def test_only_the_door_goes_round_the_guards_of_sites():
    ways_round = r"(?:Site|site\w*)\.(?:_base_manager|save_base)|QuerySet\(Site\b|Model\.save\(|sources_site"
    assert list(found_in_product(ways_round)) == ["inventory/sources/services/writing.py"]
