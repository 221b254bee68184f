"""Recording what a port does through ``in_r``, with the code that records R's own script."""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path

from ..._robjects.observing import Evaluate
from ..recording.logs import Entry, Kind
from ..recording.r_log import RLog
from ..recording.r_run import write_recorder
from ..values.objects import Held, as_data
from .recorder import Recorder

_START = """eval(
  parse(file.path(folder, "recorder.R"), keep.source = FALSE, encoding = "UTF-8"),
  list2env(list(folder = folder), parent = baseenv())
)"""


class EmbeddedR:
    """An `Observer` that passes R's calls and draws on to the port's recorder."""

    def __init__(self, folder: Path, recorder: Recorder) -> None:
        self._folder, self._recorder = folder, recorder
        self._handle_types: tuple[type, ...] = ()
        self._last: Entry | None = None
        self._is_muted, self._open_calls = False, 0
        # By their ids, the handles that have been read since R last ran.
        self._read: dict[int, tuple[object, Held]] = {}
        # Whether R has run, since this was last set to False.
        self.has_run = False

    def connect(self, evaluate: Evaluate, handle_type: type) -> None:
        folder = self._folder / f"r-{os.getpid()}"  # a fork of the port may start its own R
        folder.mkdir()
        write_recorder(folder, "port.R")
        evaluate(_START, {"folder": str(folder)})
        self._evaluate, self._log = evaluate, RLog((folder / "log").open("rb"))
        as_data.register(handle_type, self._held)
        self._handle_types = (handle_type,)

    def holds(self, value: object) -> bool:
        return isinstance(value, self._handle_types)

    @contextlib.contextmanager
    def in_r(self) -> Iterator[None]:
        self.has_run = True
        self._read.clear()
        self._mute(not self._recorder.is_scripts_own())
        if self._is_muted:
            yield
            return
        for _ in self._news():  # pyboot's own use of R, as by crosscheck
            pass
        self._recorder.move_here()
        try:
            yield
        finally:
            self._pass_on()

    @contextlib.contextmanager
    def in_python(self) -> Iterator[None]:
        was_muted = self._is_muted
        self._pass_on()
        try:
            with self._recorder.in_call() if self._open_calls else contextlib.nullcontext():
                yield
        finally:
            self._mute(was_muted)

    def _mute(self, is_muted: bool) -> None:
        if is_muted != self._is_muted:
            self._is_muted = is_muted
            self._evaluate('getOption("pyboot.mute")(now)', {"now": is_muted})

    def _news(self) -> Iterator[Entry]:
        for entry in self._log.entries(*Kind, after=self._last):
            self._last = entry
            yield entry

    def _pass_on(self) -> None:
        for entry in () if self._is_muted else self._news():
            if entry.kind == Kind.REACHED:
                self._open_calls = entry.line
            elif entry.kind == Kind.CALL:
                self._recorder.log_call(self._log.call(entry))
            elif entry.kind in (Kind.DRAWN, Kind.SEEDED):
                self._recorder.log_step(Kind(entry.kind), self._log.position(entry))

    def _held(self, handle: object) -> Held:
        if id(handle) not in self._read:
            offset = self._evaluate('getOption("pyboot.log_value")(x)', {"x": handle})
            assert isinstance(offset, float)
            self._read[id(handle)] = handle, Held(self._log.value(int(offset)))
        return self._read[id(handle)][1]
