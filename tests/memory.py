"""Measuring what a block of a test allocates."""

import contextlib
import os
import tracemalloc
from types import SimpleNamespace
from unittest import mock


@contextlib.contextmanager
def traced_memory(numba="never"):
    """Yield an object that has the bytes still ``held`` and their ``peak`` once the block ends."""
    usage = SimpleNamespace()
    # Whether numba starts to load here would depend on which tests ran before.
    with mock.patch.dict(os.environ, PYBOOT_NUMBA=numba):
        tracemalloc.start()
        try:
            yield usage
            usage.held, usage.peak = tracemalloc.get_traced_memory()
        finally:
            tracemalloc.stop()
