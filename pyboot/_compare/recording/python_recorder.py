"""Runs a script for ``check``, in a process of its own, and logs what recorder.R logs of R's."""

import dataclasses
import functools
import inspect
import linecache
import numbers
import os
import pickle
import re
import sys
import threading
import traceback
import types
import warnings
from collections.abc import Callable, Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from ..._analysis.replicates import has_strict_ties
from ..._base.errors import DiffersFromR
from ..._documents.pieces import Piece
from ..._random.stream import Stream, current_stream, set_seed, using_stream
from ..._record.run import Run
from ..columns import table_of
from ..facts import Facts, Position, facts_of_run, position_of, replicates_in
from .calls import ANALYSES, OTHER_RUNS, RUNS, Call, facts_of_analysis, python_name, with_start
from .logs import Kind, LogWriter
from .scripts import Script, common_name

_HERE = os.path.dirname(__file__) + os.sep
_PACKAGE = os.path.dirname(os.path.dirname(os.path.dirname(__file__))) + os.sep
# Its functions are base R's, and a call under one, such as replicate(), is still the script's.
_RSTATS = os.path.join(_PACKAGE, "rstats") + os.sep
_MAGIC = re.compile(r"^(\s*)(?:%time\s+|[%!].*)", re.MULTILINE)
_RUNS_ITS_CELL = ("%%time", "%%capture", "%%prun")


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
        show = warnings.showwarning

        def note_fault(message: Any, category: type[Warning], *rest: Any, **more: Any) -> None:
            if self._is_in_call and issubclass(category, DiffersFromR):
                # By line, because Python shows a warning only the first time that a line gives it.
                self._faults[self._drawing_line] = (str(message),)
            show(message, category, *rest, **more)

        warnings.showwarning = note_fault

    def stream(self) -> Stream:
        """Hand out the stream, and note where the last line that drew from it has left it."""
        if not self._is_in_call and self._is_main_thread():
            self._move_to(self._line(self._frames()))
        return self._stream

    def log_position(self, kind: Kind = Kind.DRAWN) -> Position | None:
        position = position_of(self._stream.state())
        if position != self._last_position or kind == Kind.SEEDED:
            self._log.write(kind, self._drawing_line, np.array(position, "<i4").tobytes())
        self._last_position = position
        return position

    def _move_to(self, line: int) -> None:
        if line != self._drawing_line:
            self.log_position()
            self._drawing_line = line

    def _is_main_thread(self) -> bool:
        return (os.getpid(), threading.get_ident()) == self._thread

    def _frames(self) -> Iterator[tuple[str, int]]:
        return ((f.f_code.co_filename, line) for f, line in traceback.walk_stack(sys._getframe()))

    def _line(self, frames: Iterator[tuple[str, int]]) -> int:
        return next((line for filename, line in frames if filename == self._filename), 0)

    def _is_scripts_own(self) -> bool:
        """Tell whether a call is the script's, and not made for another function of pyboot's."""
        if self._is_in_call or not self._is_main_thread():
            return False
        files = (filename for filename, _ in self._frames())
        return not any(f.startswith(_PACKAGE) and not f.startswith((_HERE, _RSTATS)) for f in files)

    def _recording(self, name: str, function: Callable[..., Any]) -> Callable[..., Any]:
        signature = inspect.signature(function)

        @functools.wraps(function)
        def wrapper(*args: Any, **kwargs: Any) -> Any:
            if not self._is_scripts_own():
                return function(*args, **kwargs)
            self._move_to(self._line(self._frames()))
            start = self.log_position()
            self._is_in_call = True
            try:
                result = function(*args, **kwargs)
            finally:
                self._is_in_call = False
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
        call = Call(facts, name, has_seed=arguments.get("seed") is not None)
        self._log.dump(Kind.CALL, self._drawing_line, call)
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


def _compiled(script: Script, piece: Piece) -> types.CodeType:
    filename = str(script.path)
    if script.path.suffix.lower() == ".py":
        return compile(script.path.read_bytes(), filename, "exec", dont_inherit=True)
    margin = "\n" * (piece.line - 1)
    try:
        return compile(margin + piece.text, filename, "exec", dont_inherit=True)
    except SyntaxError:
        # IPython's magics and shell commands are left out, but not the code that they time.
        is_foreign = piece.text.startswith("%%") and not piece.text.startswith(_RUNS_ITS_CELL)
        text = _MAGIC.sub(lambda m: m[1] + "pass; " * bool(m[1].rpartition("\n")[2]), piece.text)
        return compile(margin + ("" if is_foreign else text), filename, "exec", dont_inherit=True)


def _run(script: Script, namespace: dict[str, Any], log: LogWriter) -> None:
    if script.path.suffix.lower() != ".py":
        lines = [f"{line}\n" for line in script.lines]
        linecache.cache[str(script.path)] = (0, None, lines, str(script.path))
        namespace["display"] = print
    for piece in script.pieces:
        log.write(Kind.REACHED, piece.line)
        try:
            exec(_compiled(script, piece), namespace)
        except Exception:
            if not piece.flag("error"):
                raise


def _log_error(script: Script, error: BaseException, log: LogWriter) -> None:
    report = traceback.TracebackException.from_exception(error)
    link: traceback.TracebackException | None = report
    while link is not None:  # the error of a statistic is the cause of pyboot's
        link.stack[:] = [frame for frame in link.stack if not frame.filename.startswith(_PACKAGE)]
        link = link.__cause__ or link.__context__
    lines = [frame.lineno for frame in report.stack if frame.filename == str(script.path)]
    line = lines[0] if lines else getattr(error, "lineno", 0)
    log.write(Kind.ERROR, line or 0, "".join(report.format()).encode(errors="replace"))


def _log_variables(namespace: dict[str, Any], words: set[str], log: LogWriter) -> None:
    for name, value in namespace.items():
        if common_name(name) in words and not name.startswith("_"):
            if isinstance(value, numbers.Real | list | tuple):
                try:
                    value = np.array(value)
                except (TypeError, ValueError):  # a ragged list, or one of other objects
                    continue
            if (table := table_of(value)) is not None:
                log.dump(Kind.VARIABLE, 0, (name, table))


def main(folder: str) -> None:
    script, words, seed = pickle.loads(Path(folder, "job").read_bytes())
    log = LogWriter(Path(folder, "log"))
    set_seed(seed)
    recorder = Recorder(script, log)
    recorder.install()
    recorder.log_position()

    module = sys.modules["__main__"] = types.ModuleType("__main__")
    module.__file__ = str(script.path)
    sys.argv, sys.path[:0] = [str(script.path)], [str(script.path.parent)]
    try:
        with using_stream(recorder.stream):
            _run(script, vars(module), log)
    except SystemExit as ending:
        if ending.code:
            raise
    except Exception as error:
        _log_error(script, error, log)
        sys.exit(1)
    recorder.log_position()
    _log_variables(vars(module), words, log)
