"""How an app calls the apps above it, which it may not import."""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from django.conf import settings
from django.utils.module_loading import import_string

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def tie(declared: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Declares a function whose body is the function of the same name in `inventory/ties.py`."""

    @wraps(declared)
    def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        body: Callable[Arguments, Result] = import_string(f"{settings.TIES}.{declared.__name__}")
        return body(*args, **kwargs)

    return call
