"""Making the call in R that repeats a run."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._base.checks import shown
from .._base.errors import BootError
from .._record.kinds import CASES, CENSORED, SERIES
from .._record.run import Run, kind_of, origin_of
from .._robjects.encoding import doubles, encode, encode_strata
from .._robjects.values import RValue, character, integers, named
from .._runs.censored.arguments import check_censored_data
from ..rstats._survival_curve import SurvivalCurve
from ._sending import encode_data, is_joined
from ._session import session
from ._statistics import evaluate_source

# The arguments of R's functions that args= may give. Any other name is the statistic's.
_OWN = {
    CASES: ("mle", "weights", "L", "strata", "m"),
    SERIES: ("ran.args",),
    CENSORED: ("F.surv", "G.surv", "cox", "index", "strata"),
}


def check_repeatable(run: Run, ran_gen: str | None, args: Any) -> None:
    """Require a run that one call in R can repeat, with the R source that the call needs."""
    origin = origin_of(run)
    if origin.kind not in _OWN or origin.title or run.seed is None or run.data is None:
        raise BootError(
            "result must come from boot, tsboot or censboot and have its seed and its data, so "
            f"that R can repeat it; got {run.call}."
        )
    if is_joined(run):
        raise BootError(
            "result must come from a single call, which is all that R can repeat; got a run that "
            "was combined or extended. Check each part by itself."
        )
    if not np.sum(run.R):
        raise BootError("result must have replicates to compare; got a run with R=0.")
    if len(run.t) != np.sum(run.R):
        raise BootError(
            f"result must have all its {np.sum(run.R)} replicates; got {len(run.t)}. Check the "
            "run before filtering t."
        )
    if run.ran_gen is not None and ran_gen is None:
        raise BootError("The run has a ran_gen, so give its R source too, as ran_gen=.")
    if not isinstance(args, Mapping) or not all(isinstance(name, str) for name in args):
        raise BootError(
            f'args must map names to R source, as in {{"trim": "0.1"}}; got {shown(args)}.'
        )
    if origin.arguments.get("hazard_ratios") is not None and "cox" not in args:
        raise BootError(
            'The run used a Cox model, so give its R source too, as args={"cox": "coxph(...)"}.'
        )


def repeat_in_r(
    run: Run, r_statistic: str, ran_gen: str | None, setup: str | None, args: Mapping[str, Any]
) -> Any:
    """Return R's own run from the same state."""
    r, kind = session(), kind_of(run)
    scope = r.call("new_scope", encode_data(run))
    if setup is not None:
        evaluate_source("setup", setup, scope)
    statistic = evaluate_source("r_statistic", r_statistic, scope, is_function=True)
    given = {
        name: encode(evaluate_source(f'args["{name}"]', x, scope) if isinstance(x, str) else x)
        for name, x in args.items()
    }
    own = {
        name.replace("_", "."): given.pop(name)
        for name in list(given)
        if name.replace("_", ".") in _OWN[kind]
    }
    extras = _remembered_extras(run, list(r.call("parameters", statistic)), given) | given
    data = r.call("element", scope, character("data"))  # setup may have changed it
    arguments = {
        kind.data_argument: encode(data),
        "statistic": encode(r.call("with_extras", statistic, named("list", list(extras.items())))),
        **{name: encode(value) for name, value in _design(run).items() if name not in own},
        **own,
    }
    if ran_gen is not None:
        arguments["ran.gen"] = encode(evaluate_source("ran_gen", ran_gen, scope, is_function=True))
    return r.attempt(
        f"R's {kind.r_name}() could not repeat the run, so check r_statistic and args=. It stopped",
        "repeat_run",
        character(kind.r_name),
        named("list", list(arguments.items())),
        integers(run.seed),
        encode("weights" in arguments and "weights" not in own),
    )


def _remembered_extras(
    run: Run, parameters: list[str], given: Mapping[str, RValue]
) -> dict[str, RValue]:
    """Convert the run's keywords that R's statistic can take and that args= does not replace."""
    extras = {}
    for name, value in run.kwargs.items():
        r_name = name if name in parameters else name.rstrip("_").replace("_", ".")
        if name not in given and r_name not in given and {r_name, "..."} & set(parameters):
            extras[r_name] = encode(value)
    return extras


def _design(run: Run) -> dict[str, Any]:
    """Return the arguments that say how the run resampled."""
    supplied, plan = origin_of(run).supplied, origin_of(run).plan
    remembered = origin_of(run).arguments
    design: dict[str, Any] = {"R": doubles(np.atleast_1d(run.R))}
    for name in ("sim", "stype", "mle", "ran_args", "l", "endcorr", "n_sim", "norm"):
        design[name.replace("_", ".")] = getattr(run, name)
    if "strata" in supplied and run.strata is not None:
        design["strata"] = encode_strata(run.strata)
    design |= {name: getattr(run, name) for name in ("weights", "L") if name in supplied}
    if plan is not None and plan.stages[0].one_by_one:
        design["simple"] = True
    if run.pred_i is not None:
        design["m"] = remembered["m"]
    if "index" in remembered and run.sim != "weird":  # a weird run keeps only those columns
        design["index"] = np.add(check_censored_data(run.data, remembered["index"]).columns, 1)
    for name in ("F_surv", "G_surv"):
        design[name.replace("_", ".")] = _as_survfit(remembered.get(name))
    return {name: value for name, value in design.items() if value is not None}


def _as_survfit(curves: list[SurvivalCurve] | None) -> RValue | None:
    """Join the curves of the strata into as much of a ``survfit`` as R's censboot reads."""
    if curves is None:
        return None
    parts = [
        (name.replace("_", "."), doubles(np.hstack([getattr(curve, name) for curve in curves])))
        for name in ("time", "n_risk", "n_event", "surv")
    ]
    if len(curves) > 1:
        parts.append(("strata", integers([len(curve.time) for curve in curves])))
    return named("list", parts)
