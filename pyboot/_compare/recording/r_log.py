"""Reading the values in the log that the recorder in r/ writes."""

import dataclasses
import warnings
from typing import Any

import numpy as np

from ..._base.errors import BootWarning
from ..._record.run import Run
from ..._robjects.decoding import decode, decode_argument
from ..._robjects.values import NUMERIC_KINDS, RValue
from ..._robjects.wire import read_value
from ..columns import Table, table_of
from ..facts import Facts, Replicates, facts_of_run, plain_settings, position_of
from .calls import RUNS, Call, facts_of_analysis, python_name, with_start
from .logs import Entry, Log

_RUN_SETTINGS = ("sim", "stype", "l", "endcorr", "n.sim", "norm", "mle", "ran.args")


class RLog(Log):
    def call(self, entry: Entry) -> Call:
        record = self.value(entry.offset)
        function, label, package = record.get("about").strings
        supplied = record.get("arguments")
        arguments = {
            python_name(name): decode_argument(value)
            for name, value in zip(supplied.names, supplied.values, strict=True)
            if name
        }
        if function in RUNS:
            facts = _facts_of_run(function, record, arguments)
            # Such a function hands boot() data of its own making.
            facts = dataclasses.replace(facts, data=None) if package else facts
        else:
            result, run = decode(record.get("result")), _replicates(record.get("run"))
            facts = facts_of_analysis(function, arguments, result, run, _table(record.get("data")))
        return Call(
            with_start(facts, position_of(record.get("start").values)),
            label,
            is_implied=bool(package) and function not in RUNS,
            is_seed_early=bool(record.get("is_seed_early").flag),
        )

    def value(self, offset: int) -> RValue:
        return read_value(self._file, offset)


def _table(value: RValue) -> Table | None:
    return table_of(decode(value))


def _replicates(run: RValue) -> Replicates | None:
    t0, t = run.get("t0"), run.get("t")
    if t.kind not in NUMERIC_KINDS:
        return None
    table = t.floats()
    table = table[:, np.newaxis] if table.ndim == 1 else table
    fits = t0.kind in NUMERIC_KINDS and len(t0.values) == table.shape[1]
    names = tuple(t0.names) if fits and all(t0.names) else None
    return Replicates(t0.floats().ravel(order="F") if fits else None, table, names)


def _facts_of_run(function: str, record: RValue, arguments: dict[str, Any]) -> Facts:
    saved, data = record.get("result"), _table(record.get("data"))
    # A statistic that returns text leaves no numbers, which is a difference like any other.
    numbers = _replicates(saved) or Replicates(None, np.empty((0, 0)))
    fields = {python_name(name): decode_argument(saved.get(name)) for name in _RUN_SETTINGS}
    fields |= {
        python_name(k): decode(saved.get(k)) for k in ("R", "strata", "weights", "L", "pred.i")
    }
    with warnings.catch_warnings(action="ignore", category=BootWarning):
        facts = facts_of_run(Run(numbers.t0, numbers.t, **fields), data)
    return dataclasses.replace(
        facts,
        function=function,
        settings=facts.settings | plain_settings(arguments),
        source="\n".join(record.get("source").strings),
    )
