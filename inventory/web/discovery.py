"""Finds a module of the same name in each of the product's apps."""

from collections.abc import Iterator
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

from django.conf import settings


def app_modules(name: str) -> Iterator[ModuleType]:
    for app in sorted(settings.PRODUCT_APPS):
        if find_spec(f"{app}.{name}"):
            yield import_module(f"{app}.{name}")
