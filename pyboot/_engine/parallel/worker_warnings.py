"""Collecting the warnings of a statistic that runs out of the caller's sight."""

import contextlib
import re
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from types import FrameType
from typing import Any, NamedTuple

from ..._base.locks import Lock


class Warned(NamedTuple):
    """A warning that is yet to be shown."""

    text: str
    category: type[Warning]
    file: str
    line: int
    module: str


@dataclass(frozen=True)
class Filter:
    """One of ``warnings.filters``. It names its category, so that a worker need not import it."""

    action: str
    text: re.Pattern[str] | str | None
    category: str
    module: re.Pattern[str] | str | None
    line: int

    def matches(self, warned: Warned) -> bool:
        """Tell whether the filter applies to a warning."""
        return (
            self.category in map(_full_name, warned.category.__mro__)
            and _fits(self.text, warned.text)
            and _fits(self.module, warned.module)
            and self.line in (0, warned.line)
        )


def _fits(pattern: re.Pattern[str] | str | None, text: str) -> bool:
    if pattern is None or isinstance(pattern, str):
        return pattern in (None, text)
    return pattern.match(text) is not None


def _full_name(category: Any) -> str:
    return f"{category.__module__}.{category.__name__}"


_collecting: ContextVar[tuple[dict[Warned, None], Sequence[Filter]] | None] = ContextVar(
    "collecting", default=None
)


def current_filters() -> Sequence[Filter]:
    """Return the filters that hold for this thread."""
    if (collecting := _collecting.get()) is not None:
        return collecting[1]
    return [
        Filter(action, text, _full_name(category), module, line)
        for action, text, categories, module, line in _diversion.filters()
        for category in (categories if isinstance(categories, tuple) else (categories,))
    ]


@contextlib.contextmanager
def collecting_warnings(filters: Sequence[Filter]) -> Iterator[dict[Warned, None]]:
    """Yield a dict whose keys are this thread's warnings. ``filters`` may make errors of them."""
    warned: dict[Warned, None] = {}
    token = _collecting.set((warned, filters))
    try:
        with _diversion:
            yield warned
    finally:
        _collecting.reset(token)


class _Diversion:
    """One ``catch_warnings`` for all running jobs, since one for each thread is not safe."""

    def __init__(self) -> None:
        self._lock, self._jobs = Lock(), 0
        self._undo = contextlib.ExitStack()
        self._set_aside: list[Any] = []

    def filters(self) -> list[Any]:
        """Return the filters of the process, as they are when nothing is diverted."""
        with self._lock:
            return self._set_aside if self._jobs else list(warnings.filters)

    def __enter__(self) -> None:
        with self._lock:
            if not self._jobs:
                self._set_aside = list(warnings.filters)
                self._undo.enter_context(warnings.catch_warnings())
                warnings.showwarning = _diverted(warnings.showwarning)
            self._jobs += 1
            warnings.simplefilter("always")

    def __exit__(self, *exception: object) -> None:
        with self._lock:
            self._jobs -= 1
            if not self._jobs:
                self._undo.close()


def _diverted(show: Any) -> Any:
    def collect(message: Any, category: type[Warning], file: str, line: int, *rest: Any) -> None:
        collecting = _collecting.get()
        if collecting is None:
            show(message, category, file, line, *rest)
            return
        collected, filters = collecting
        warned = Warned(str(message), category, file, line, _running_module(file))
        if warned in collected:
            return
        if next((rule.action for rule in filters if rule.matches(warned)), None) == "error":
            raise message
        collected[warned] = None

    return collect


def _running_module(file: str) -> str:
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_code.co_filename != file:
        frame = frame.f_back
    return file.removesuffix(".py") if frame is None else str(frame.f_globals.get("__name__"))


_diversion = _Diversion()
