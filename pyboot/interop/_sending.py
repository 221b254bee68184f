"""``to_r``: a run as R's own functions expect it."""

import copy
import re
from typing import Any

import numpy as np

from .._analysis.influence.empirical import RunInfluence, why_no_influence
from .._analysis.intervals.ties import tie_margin
from .._analysis.replay import lines_up
from .._analysis.replicates import has_strict_ties, ordered
from .._base.arrays import Floats
from .._base.errors import BootError, DiffersFromR, warn, warns_once
from .._random.stream import Stream, using_stream
from .._record.kinds import BAYESIAN, CASES
from .._record.run import (
    Run,
    amend_origin,
    check_run,
    estimates_of,
    kind_of,
    origin_of,
    replicates_of,
)
from .._results.run import BootResult
from .._robjects.encoding import doubles, encode, encode_series, encode_strata
from .._robjects.values import NULL, RValue, character, integers, named, symbol
from ._recovery import FROM_PYTHON, MISREPLAYS
from ._session import session
from ._statistics import evaluate_source, statistic_for_r


@warns_once
def to_r(result: BootResult, r_statistic: str | None = None) -> Any:
    """Convert a run to an R object of class ``boot``.

    R name: none. R's ``print``, ``boot.ci`` and ``plot`` accept it and give pyboot's numbers.
    Where R would rebuild the wrong resamples from the seed, the influence values go with the
    object and a warning says so. Replicates that pyboot counts as ties with ``t0`` are set to it.
    A Bayesian run becomes a parametric one, which is how R's ``boot`` would simulate its weights.

    Parameters
    ----------
    result : BootResult
        The run.
    r_statistic : str, optional
        R source for the statistic. By default the object calls the Python one, which works in this
        process but not after the object is saved and opened elsewhere.

    Returns
    -------
    rpy2.robjects.ListVector

    Examples
    --------
    >>> from rpy2.robjects import globalenv, r  # doctest: +SKIP
    >>> from pyboot import boot
    >>> from pyboot.interop import to_r
    >>> b = boot([3, 5, 7, 18, 43], lambda x, i: x[i].mean(), R=999, seed=1)
    >>> globalenv["b"] = to_r(b)  # doctest: +SKIP
    >>> print(r('boot.ci(b, type = "bca")$bca[4:5]'))  # doctest: +SKIP
    [1]  5.40000 33.83...
    """
    run, r = check_run(result, "result"), session()
    data = r.send(encode_data(run))
    if r_statistic is None:
        statistic = statistic_for_r(run, data)
    else:
        scope = r.call("new_scope", data)
        statistic = evaluate_source("r_statistic", r_statistic, scope, is_function=True)
    # R has no Bayesian runs. Like parametric ones, they have no resamples to draw again.
    is_bayesian = kind_of(run) is BAYESIAN
    r_type = (CASES if is_bayesian else kind_of(run)).r_name
    fields = {
        "t0": _named_t0(run),
        "t": _labelled_t(run),
        "R": doubles(_counts(run)),
        "data": encode(data),
        "seed": NULL if run.seed is None else encode(r.call("readable_seed", integers(run.seed))),
        "statistic": encode(statistic),
        "sim": character("parametric" if is_bayesian else run.sim),
        "call": _call(run),
        **_scheme_fields(run),
    }
    attributes = {"class": character("boot"), "boot_type": character(r_type)}
    if not origin_of(run).from_r:
        attributes[FROM_PYTHON] = encode(True)
    reason = _why_r_cannot_replay(run)
    if reason:
        attributes[MISREPLAYS] = character(reason)
    fields |= _influence_fields(run, reason)
    return r.for_user(r.send(named("list", list(fields.items())).with_attributes(attributes)))


def encode_data(run: Run) -> RValue:
    """Convert a run's data."""
    return encode(run.data) if kind_of(run).has_independent_cases else encode_series(run.data)


def is_joined(run: Run) -> bool:
    """Tell whether a run shows signs of having been made by several calls."""
    plan = origin_of(run).plan
    if plan is None:
        return origin_of(run).r_misreplays is not None
    return len(plan.stages) > np.size(run.R) and not plan.stages[0].one_by_one


def _named_t0(run: Run) -> RValue:
    if run.t0 is None:
        return NULL
    names = {"names": character(*run.names)} if run.names else {}
    return doubles(estimates_of(run)).with_attributes(names)


def _labelled_t(run: Run) -> RValue:
    """car's Boot names the columns, and its methods pick them by name."""
    t = doubles(_with_exact_ties(run))
    if not (run.names and run.call.startswith("Boot(")):
        return t
    return t.with_attributes({"dimnames": RValue("list", [NULL, character(*run.names)])})


def _counts(run: Run) -> Floats:
    return np.atleast_1d(run.R if np.sum(run.R) == len(run.t) else len(run.t))


def _with_exact_ties(run: Run) -> Floats:
    """Return ``t`` such that R's literal count of the replicates below ``t0`` is pyboot's."""
    t = replicates_of(run).copy()
    if run.t0 is None or has_strict_ties(run):
        return t
    for t0, column in zip(estimates_of(run).tolist(), t.T, strict=True):
        if np.isfinite(t0) and np.isfinite(column).any():
            column[(column < t0) & (column >= t0 - tie_margin(run, t0, ordered(column)))] = t0
    return t


def _call(run: Run) -> RValue:
    """Make up a call with the arguments from which R infers headings and resamples."""
    spelled = dict(re.findall(r"(\w+) = ([A-Za-z][\w.]*)[,)]", run.call))
    supplied, plan = origin_of(run).supplied, origin_of(run).plan
    first = kind_of(run).data_argument
    arguments = {name: symbol(spelled.get(name, name)) for name in (first, "statistic")}
    arguments["R"] = doubles(_counts(run))
    for name, default in (("l", None), ("sim", "ordinary"), ("stype", "i")):
        if getattr(run, name) not in (None, default):
            arguments[name] = encode(getattr(run, name))
    for name in ("strata", "L", "weights", "ran_gen"):
        if name in supplied:
            arguments[name.replace("_", ".")] = symbol(spelled.get(name, name))
    if "smoothing" in supplied:
        arguments["tilt"] = encode(False)
    if plan is not None and plan.stages[0].one_by_one:
        arguments["simple"] = encode(True)
    return named("call", [("", symbol(kind_of(run).r_name)), *arguments.items()])


def _scheme_fields(run: Run) -> dict[str, RValue]:
    plain = ("stype", "weights", "L", "theta", "n_sim", "l", "endcorr", "norm")
    present = [name for name in plain if getattr(run, name) is not None]
    fields = {name.replace("_", "."): encode(getattr(run, name)) for name in present}
    if run.strata is not None:
        fields["strata"] = encode_strata(run.strata)
    if run.pred_i is not None:
        fields["pred.i"] = encode(run.pred_i + 1)
    for name in ("mle", "ran_args"):
        if getattr(run, name) is not None:
            try:
                fields[name.replace("_", ".")] = encode(getattr(run, name))
            except BootError:  # a fitted model, say, which none of R's analyses reads
                continue
    return fields


def _why_r_cannot_replay(run: Run) -> str | None:
    plan = origin_of(run).plan
    if plan is None:
        return None if why_no_influence(run) else "of a run whose seed is not known"
    if not lines_up(run):
        return "once rows have been removed from t"
    if is_joined(run):
        return "of a run that was combined or extended"
    if run.sim == "antithetic" and len(plan.strata.sizes) > 1:
        return "of an antithetic run with strata"
    return origin_of(run).r_misreplays


def _influence_fields(run: Run, reason: str | None) -> dict[str, RValue]:
    """Supply the influence values that R would get wrong, and warn of what it still would."""
    width = replicates_of(run).shape[1]
    fields, notes = {}, []
    if reason:
        notes.append(
            f"R rebuilds the wrong resamples {reason}, so do not use its boot.array, empinf, "
            "jack.after.boot or imp.* functions on this object."
        )
    influence = _influence(run) if reason or (run.L is not None and width > 1) else None
    if influence is not None:
        fields["L"] = doubles(influence[:, 0] if run.L is None else run.L)
        fields["influence"] = doubles(influence)
        notes.append(
            "Its boot.ci is right, because the object carries the influence values."
            if width == 1
            else "R's BCa interval is right for output 1; for output k, pass L = b$influence[, k]."
        )
    if notes:
        warn(" ".join(notes), DiffersFromR)
    return fields


def _influence(run: Run) -> Floats | None:
    if why_no_influence(run) or np.size(run.R) > 1:
        return None
    # The warning that this replaces is about pyboot's results, not about R's.
    quiet = copy.copy(run)
    amend_origin(quiet, r_misreplays=None)
    stream = Stream.seeded(0)
    with using_stream(lambda: stream):
        return RunInfluence(quiet, run.kwargs, to_r).of_outputs(
            list(range(replicates_of(run).shape[1]))
        )
