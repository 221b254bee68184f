"""What a statistic may depend on besides its arguments, carried from the caller to the workers."""

import contextlib
import importlib
import os
import platform
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .worker_warnings import Filter, Warned, collecting_warnings, current_filters

# Each of pyboot's workers keeps its own share of the threads.
THREAD_LIMITS = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)

# Other state that a statistic may use, such as that of an embedded R. Each function here returns
# one that gives another process that state.
CARRIED: set[Callable[[], Callable[[], None]]] = set()


def _this_process() -> tuple[str, int]:
    # In containers, the process ids of different machines often agree.
    return platform.node(), os.getpid()


def _floating_point_rules() -> dict[str, Any]:
    return {**np.geterr(), "call": np.geterrcall()}


@dataclass(frozen=True)
class ErrorRules:
    """What the caller treats as an error. Any worker can follow these for the length of a job."""

    filters: Sequence[Filter] = field(default_factory=current_filters)
    floating_point: dict[str, Any] = field(default_factory=_floating_point_rules)
    origin: tuple[str, int] = field(default_factory=_this_process)

    @property
    def are_local(self) -> bool:
        """Whether this is the caller's own process."""
        return self.origin == _this_process()

    @contextlib.contextmanager
    def followed(self) -> Iterator[dict[Warned, None]]:
        """Follow the rules, and yield the warnings that have to be passed on to the caller."""
        collecting = collecting_warnings(self.filters)
        with np.errstate(**self.floating_point), contextlib.ExitStack() as stack:
            yield {} if self.are_local else stack.enter_context(collecting)


@dataclass(frozen=True)
class Luggage:
    """The state in `CARRIED`, as it is when this is pickled. Every other process takes it on."""

    def __reduce__(self) -> tuple[object, ...]:
        return _take_on, (_this_process(), [describe() for describe in CARRIED])


def _take_on(origin: tuple[str, int], steps: Sequence[Callable[[], None]]) -> Luggage:
    if origin != _this_process():
        for step in steps:
            step()
    return Luggage()


def _working_folder() -> str | None:
    with contextlib.suppress(OSError):  # it has been removed
        return os.getcwd()
    return None


@dataclass(frozen=True)
class Place:
    """The state of the caller's process. Only pyboot's own workers take it on."""

    folder: str | None = field(default_factory=_working_folder)
    path: list[str] = field(default_factory=lambda: list(sys.path))
    variables: dict[str, str] = field(default_factory=os.environ.copy)

    def move_in(self) -> None:
        """Give this process that state."""
        if self.folder is not None:
            os.chdir(self.folder)
        sys.path[:] = self.path
        importlib.invalidate_caches()
        for name in os.environ.keys() - self.variables.keys() - set(THREAD_LIMITS):
            del os.environ[name]
        os.environ.update({k: v for k, v in self.variables.items() if os.environ.get(k) != v})
        if hasattr(time, "tzset"):
            time.tzset()
