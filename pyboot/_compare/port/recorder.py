"""Logging a port's calls of boot's functions and its draws, as the recorder in R logs R's."""

import contextlib
import dataclasses
import functools
import inspect
import os
import sys
import threading
import traceback
import warnings
from collections.abc import Callable, Iterator
from importlib import import_module
from typing import Any

import numpy as np

from ..._analysis.replicates import has_strict_ties
from ..._base.errors import DiffersFromR
from ..._random.stream import Stream, current_stream
from ..._record.run import Run
from ..columns import table_of
from ..facts import Facts, Position, facts_of_run, position_of, replicates_in
from ..recording.calls import (
    ANALYSES,
    OTHER_RUNS,
    RUNS,
    Call,
    facts_of_analysis,
    python_name,
    with_start,
)
from ..recording.logs import Kind
from ..recording.scripts import Script
from .log import LogWriter

_HERE = os.path.dirname(__file__) + os.sep
PACKAGE = os.path.dirname(os.path.dirname(os.path.dirname(__file__))) + os.sep
# Its functions are base R's, and a call under one, such as replicate(), is still the script's.
_RSTATS = os.path.join(PACKAGE, "rstats") + os.sep
_IN_R = os.path.join(PACKAGE, "interop", "_calling") + os.sep


class Recorder:
    def __init__(self, script: Script, log: LogWriter) -> None:
        self._filename, self._log = str(script.path), log
        self._stream = current_stream()
        self._thread = os.getpid(), threading.get_ident()
        self._is_in_call = False
        self._drawing_line = 0
        self._last_position: Position | None = None
        self._faults: dict[int, tuple[str, ...]] = {}

    def install(self) -> None:
        """Put a recording function in the place of each public one."""
        homes = [import_module("pyboot"), import_module("pyboot.rstats")]
        for name in (*RUNS, *OTHER_RUNS, *ANALYSES, "set.seed"):
            public = python_name(name)
            for function in {getattr(home, public) for home in homes if hasattr(home, public)}:
                wrapper = self._recording(name, function)
                # A function writes its Call line only if the script's name for it means itself.
                for namespace in (*map(vars, homes), inspect.unwrap(function).__globals__):
                    if namespace.get(public) is function:
                        namespace[public] = wrapper

        # No warning is shown, since it would count as the port's output.
        def note_fault(message: Any, category: type[Warning], *rest: Any, **more: Any) -> None:
            if self._is_in_call and issubclass(category, DiffersFromR):
                # By line, because Python shows a warning only the first time that a line gives it.
                self._faults[self._drawing_line] = (str(message),)

        warnings.showwarning = note_fault

    def stream(self) -> Stream:
        """Hand out the stream, and note where the last line that drew from it has left it."""
        if not self._is_in_call and self._is_main_thread():
            self.move_here()
        return self._stream

    def log_position(self, kind: Kind = Kind.DRAWN) -> Position | None:
        position = position_of(self._stream.state())
        self.log_step(kind, position)
        return position

    def log_step(self, kind: Kind, position: Position | None) -> None:
        if position is None:
            return
        if position != self._last_position or kind == Kind.SEEDED:
            self._log.write(kind, self._drawing_line, np.array(position, "<i4").tobytes())
        self._last_position = position

    def log_call(self, call: Call) -> None:
        self._log.dump(Kind.CALL, self._drawing_line, call)

    @contextlib.contextmanager
    def in_call(self) -> Iterator[None]:
        before, self._is_in_call = self._is_in_call, True
        try:
            yield
        finally:
            self._is_in_call = before

    def move_here(self) -> None:
        """Put later draws and calls down to the port's line that is running."""
        line = self._line(self._frames())
        if line != self._drawing_line:
            self.log_position()
            self._drawing_line = line

    def _is_main_thread(self) -> bool:
        return (os.getpid(), threading.get_ident()) == self._thread

    def _frames(self) -> Iterator[tuple[str, int]]:
        return ((f.f_code.co_filename, line) for f, line in traceback.walk_stack(sys._getframe()))

    def _line(self, frames: Iterator[tuple[str, int]]) -> int:
        return next((line for filename, line in frames if filename == self._filename), 0)

    def is_scripts_own(self) -> bool:
        """Tell whether a call is the script's, and not made for another function of pyboot's."""
        if self._is_in_call or not self._is_main_thread():
            return False
        files = (filename for filename, _ in self._frames())
        return not any(
            f.startswith(PACKAGE) and not f.startswith((_HERE, _RSTATS, _IN_R)) for f in files
        )

    def _recording(self, name: str, function: Callable[..., Any]) -> Callable[..., Any]:
        signature = inspect.signature(function)

        @functools.wraps(function)
        def wrapper(*args: Any, **kwargs: Any) -> Any:
            if not self.is_scripts_own():
                return function(*args, **kwargs)
            self.move_here()
            start = self.log_position()
            with self.in_call():
                result = function(*args, **kwargs)
            if name == "set.seed":
                self.log_position(Kind.SEEDED)
            else:
                arguments = dict(signature.bind(*args, **kwargs).arguments)
                self._log_call(name, arguments.pop("kwargs", {}) | arguments, result, start)
            return result

        return wrapper

    def _log_call(self, name: str, arguments: dict[str, Any], result: Any, start: Any) -> None:
        own_seed = getattr(result, "seed", None)
        start = start if own_seed is None else position_of(own_seed)
        facts = with_start(_facts(name, arguments, result), start)
        facts = dataclasses.replace(facts, faults=self._faults.get(self._drawing_line, ()))
        self.log_call(Call(facts, name, has_seed=arguments.get("seed") is not None))
        self.log_position()


def _facts(name: str, arguments: dict[str, Any], result: Any) -> Facts:
    if name in RUNS:
        return facts_of_run(result, table_of(result.data))
    # What R resamples in place of clusters is up to the script.
    data = None if "cluster" in arguments else table_of(arguments.get("data"))
    if name in OTHER_RUNS:
        return facts_of_run(result, data)
    run = arguments.get("boot_out")
    if not isinstance(run, Run):
        return facts_of_analysis(name, arguments, result, None, data)
    facts = facts_of_analysis(name, arguments, result, replicates_in(run), data)
    return dataclasses.replace(facts, strict_ties=has_strict_ties(run))
