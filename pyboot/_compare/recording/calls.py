"""Which calls are recorded, and the facts that are kept of each. Both languages come here."""

import dataclasses
import functools
import inspect
from collections.abc import Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np

from ..._base.arrays import Floats
from ..._base.errors import BootError
from ..._base.labels import resolve_indices
from ..._record.intervals import INTERVAL_FIELDS
from ..columns import Table
from ..facts import Facts, Position, Replicates, plain_settings
from ..quantities import INTERVALS

RUNS = ("boot", "tsboot", "censboot", "tilt.boot")
# Functions of pyboot's whose counterpart in R is a call of boot(): by hand, or inside car's Boot.
OTHER_RUNS = ("Boot", "residual_boot", "wild_boot", "cluster_boot", "wild_cluster_boot")


class Analysis(NamedTuple):
    # The fields of its result that are compared, if it has any.
    fields: tuple[str, ...] = ()
    # How nearly R's own answer is determined, where it comes from differences or an iteration.
    rtol: float = 0.0


_ESTIMATES = Analysis(("raw", "rat", "reg"), 1e-6)
# All of boot's other functions, but for arithmetic such as logit and corr, glm.diag.plots, and the
# likelihood functions, which in R stop or give NA.
ANALYSES = {
    "boot.ci": Analysis(tuple(INTERVAL_FIELDS.values())),
    "norm.ci": Analysis(),
    "abc.ci": Analysis(rtol=1e-4),
    "envelope": Analysis(("point", "overall")),
    "boot.array": Analysis(),
    "freq.array": Analysis(),
    "jack.after.boot": Analysis(),
    "empinf": Analysis(rtol=1e-7),
    "linear.approx": Analysis(rtol=1e-7),
    "var.linear": Analysis(rtol=1e-7),
    "k3.linear": Analysis(rtol=1e-7),
    "control": Analysis(("bias", "var", "k3", "quantiles"), 1e-3),
    "cv.glm": Analysis(("delta",), 1e-6),
    "glm.diag": Analysis(("res", "rd", "rp", "cook", "h", "sd"), 1e-4),
    "exp.tilt": Analysis(("p", "theta"), 1e-4),
    "smooth.f": Analysis(),
    "imp.weights": Analysis(rtol=_ESTIMATES.rtol),
    "imp.moments": _ESTIMATES,
    "imp.prob": _ESTIMATES,
    "imp.quantile": _ESTIMATES,
    "saddle": Analysis(("spa",), 1e-3),
    "saddle.distn": Analysis(("quantiles",), 1e-3),
    "simplex": Analysis(("solved", "value")),
    "nested.corr": Analysis(),
}
# Arguments that are compared in another way, or that change no number.
_NOT_SETTINGS = {"data", "boot_out", "glmfit", "seed", "hdot", "ax", "main", "ylab", "kwargs"}


@dataclass(frozen=True)
class Call:
    facts: Facts
    # The function as the script knows it.
    label: str
    # Made on the script's behalf by a package of R's, as confint() calls boot.ci().
    is_implied: bool = False
    # Given a stream of its own, by seed=.
    has_seed: bool = False
    # A run of R's that drew its data after it had noted its seed.
    is_seed_early: bool = False


def python_name(r_name: str) -> str:
    name = r_name.replace(".", "_")
    return f"{name}_" if name in ("lambda", "def") else name


def facts_of_analysis(
    function: str,
    arguments: Mapping[str, Any],
    result: Any,
    run: Replicates | None,
    data: Table | None,
) -> Facts:
    """Describe a call from the arguments that were supplied to it, under their Python names."""
    given = _defaults(function) | {k: v for k, v in arguments.items() if k not in _NOT_SETTINGS}
    if function == "boot.ci":
        given, run = _interval_arguments(given, run)
    elif run is not None and given.get("index") is not None:
        given["index"] = _numbered(given["index"], run)
    if function == "cv.glm" and given["K"] is None and data is not None:
        given["K"] = len(data[0].numbers)
    return Facts(function, run, _results(function, result), data, plain_settings(given))


def with_start(facts: Facts, start: Position | None) -> Facts:
    """Add the stream's position, if the result depends on it."""
    draws = facts.function in (*RUNS, "nested.corr")
    if facts.function == "cv.glm":  # to leave out every case in turn, any order will do
        draws = facts.data is None or facts.settings["K"][0] < len(facts.data[0].numbers)
    return dataclasses.replace(facts, start=start) if draws else facts


@functools.cache
def _defaults(function: str) -> dict[str, Any]:
    """Return the defaults, which are the same in both languages. None stands for a computed one."""
    signature = inspect.signature(getattr(import_module("pyboot"), python_name(function)))
    return {
        name: None if p.default is p.empty or callable(p.default) else p.default
        for name, p in signature.parameters.items()
        if name not in _NOT_SETTINGS
    }


def _interval_arguments(
    given: dict[str, Any], run: Replicates | None
) -> tuple[dict[str, Any], Replicates | None]:
    asked = set(np.ravel(given["type"]).tolist())
    given["type"] = [kind for kind in INTERVALS if {kind, "all"} & asked] or ["bca"]
    if given["t"] is not None and given["t0"] is not None:
        t0, t = (np.asarray(given[name], dtype=float) for name in ("t0", "t"))
        return given | {"index": None}, Replicates(t0.ravel()[:1], t.reshape(-1, 1))
    if run is not None:
        index = (1, 2)[: run.t.shape[1]] if given["index"] is None else given["index"]
        uses_variance = {"norm", "stud"} & {*given["type"]}
        given["index"] = _numbered(index, run)[: 2 if uses_variance else 1]
    return given, run


def _numbered(index: Any, run: Replicates) -> list[Any]:
    try:
        return [column + 1 for column in resolve_indices(index, run.t.shape[1], run.names)]
    except BootError:  # R lets an index out of bounds pass
        return list(np.ravel(index))


def _results(function: str, result: Any) -> dict[str, Floats]:
    if dataclasses.is_dataclass(result):
        result = vars(result)
    if isinstance(result, Mapping):
        parts = {name: result.get(name) for name in ANALYSES[function].fields}
    else:
        parts = {"value": result}
    shape = np.atleast_2d if function == "boot.ci" else np.squeeze
    return {
        name: shape(np.asarray(part, dtype=float))
        for name, part in parts.items()
        if part is not None and np.size(part)
    }
