"""Making a result from the fields of an R object of class ``boot``."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .._base.checks import check_choice
from .._base.errors import BootError, DiffersFromR, warn
from .._engine.tasks import STYPES
from .._record.kinds import CASES, CENSORED, SERIES, TILTED, RunKind
from .._record.run import Provenance
from .._results.run import BootResult
from .._robjects.decoding import decode, decode_argument, object_array
from .._robjects.values import RValue
from ._call_text import call_text
from ._recovery import MISREPLAYS, recover_resamples
from ._same_statistic import check_original

_SETTINGS = ("mle", "ran.args", "l", "endcorr", "norm")


def read_fields(saved: RValue) -> BootResult:
    """Return a run with R's fields. Its statistic and its resamples are for `complete` to add."""
    try:
        return _read_fields(saved)
    except (TypeError, ValueError, IndexError, AttributeError, OverflowError) as error:
        raise BootError(
            f'The object has class "boot", but not the fields that boot() gives one ({error}). '
            "Wrap its replicates as BootResult(t0=, t=)."
        ) from error


def complete(run: BootResult, saved: RValue, statistic: Callable[..., Any] | None) -> BootResult:
    """Give a run its statistic, which must reproduce R's numbers, and find its resamples."""
    run.statistic = statistic
    verifiable = statistic is not None and check_original(run)
    recover_resamples(run, saved, verifiable)
    return run


def _read_fields(saved: RValue) -> BootResult:
    kind, t0 = _kind(saved), saved.get("t0")
    t = saved.get("t").floats()
    counts = _whole(saved.get("R")) or [len(t)]
    sim = check_choice("sim", (saved.get("sim").strings or ["ordinary"])[0], kind.sims)
    run = BootResult(
        None if t0.is_null else t0.floats().ravel(order="F"),
        t,
        R=counts[0] if len(counts) == 1 else np.array(counts),
        data=_data(saved.get("data"), sim),
        sim=sim,
        call=call_text(saved.get("call"), kind.r_name),
        strata=_strata(saved.get("strata")),
        names=tuple(t0.names) if all(t0.names) and t0.names else None,
        _provenance=Provenance(kind, _supplied(saved, kind, sim), from_r=True),
        **{name.replace(".", "_"): decode_argument(saved.get(name)) for name in _SETTINGS},
    )
    for stype in saved.get("stype").strings[:1]:
        run.stype = check_choice("stype", stype, tuple(STYPES))
    for n_sim in _whole(saved.get("n.sim"))[:1]:
        run.n_sim = n_sim
    for name in ("seed", "weights", "L", "theta", "pred.i"):
        if not saved.get(name).is_null:
            setattr(run, name.replace(".", "_"), _array(name, saved.get(name)))
    if MISREPLAYS in saved.attributes and sim != "antithetic" and run.t.shape[1] > 1:
        run.L = None  # `to_r` stored it for output 1 alone
    if kind.is_tilted and run.weights is not None and len(run.weights) < len(counts):
        # With no untilted stage, R keeps a count of 0 for it but no row of weights.
        run.weights = np.vstack([np.full_like(run.weights[0], 1 / len(run.data)), run.weights])
    return run


def _kind(saved: RValue) -> RunKind:
    """Tell what made a run by its fields: older ones and censboot's have no ``boot_type``."""
    if "n.sim" in saved.names:
        return SERIES
    if "theta" in saved.names and len(saved.get("R").values) > 1:
        return TILTED
    is_censored = "strata" in saved.names and "stype" not in saved.names
    return CENSORED if is_censored and saved.get("sim").strings != ["parametric"] else CASES


def _supplied(saved: RValue, kind: RunKind, sim: str) -> frozenset[str]:
    call = saved.get("call")
    options = ("ran.gen",) if kind == SERIES else ("strata", "weights", "L")
    supplied = {name.replace(".", "_") for name in options if not call.get(name).is_null}
    if kind.is_tilted and call.get("tilt").flag is False and _whole(saved.get("R"))[0]:
        supplied.add("smoothing")
    # R stores weights that it was given as a matrix, and its own equal ones as a vector.
    is_weighted = "dim" in saved.get("weights").attributes
    if kind == CASES and is_weighted:
        supplied.add("weights")
    elif "weights" in supplied and sim in ("ordinary", "balanced"):
        supplied.remove("weights")
        warn(
            "The run's weights were NULL, so it is not weighted. R prints it as if it were, and "
            "rebuilds the wrong resamples for it; pyboot does neither.",
            DiffersFromR,
        )
    return frozenset(supplied)


def _whole(value: RValue) -> list[int]:
    return [] if value.is_null else [int(count) for count in value.floats().ravel()]


def _data(value: RValue, sim: str) -> Any:
    data = decode(value)
    if isinstance(data, list | dict) and sim != "parametric":  # R resamples the elements
        return object_array(data.values() if isinstance(data, dict) else data)
    return data


def _strata(value: RValue) -> Any:
    labels = decode(value)
    if value.inherits("factor"):
        return labels.array
    return None if labels is None else np.asarray(labels)


def _array(name: str, value: RValue) -> Any:
    if name == "seed":  # one word of the state may have the bits of NA
        return np.array(value.values, dtype=np.int32)
    return value.floats().astype(np.intp) - 1 if name == "pred.i" else value.floats()
