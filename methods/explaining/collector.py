"""Python's collector of reference cycles, which a trace would set off thousands of times for nothing."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """Terms and nodes form no cycles, and looking for some among them takes a third of a trace's time.

    The thread that paused it resumes it whatever the others are doing, so overlapping traces cannot keep it off.
    """
    was_on = gc.isenabled()
    if was_on:
        gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
