"""Resampling a fitted model, as ``Boot`` of the R package car does.

References
----------
Fox and Weisberg (2019), An R Companion to Applied Regression, section 5.1.3.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from .._base.arrays import Floats, Ints
from .._base.call import describe_call
from .._base.checks import as_floats, check_choice, check_count, check_function, shown
from .._base.errors import BootError, DiffersFromR, warn, warns_once
from .._base.public import pickle_under
from .._base.types import Seed, Statistic
from .._results.run import BootResult
from ..rstats import CoxFit, GeneralizedFit, MultivariateFit, NonlinearFit
from ..rstats._fits.base import Fit, frame_of_fit
from ..rstats._fits.refitting import fit_to_cases, fit_to_response
from .cases import boot


@warns_once
def Boot(
    fit: Fit,
    f: Statistic | None = None,
    labels: Sequence[str] | None = None,
    R: int = 999,
    method: str = "case",
    ncores: int = 1,
    *,
    seed: Seed | None = None,
    **kwargs: Any,
) -> BootResult:
    """Bootstrap a fitted model, by its cases or by its residuals.

    R name: ``Boot``, of the package car.

    Parameters
    ----------
    fit : a fit of `rstats.lm`, `rstats.glm`, `rstats.rlm`, `rstats.nls` or `rstats.coxph`
        The model. Terms such as ``poly`` keep the values that they have in all the data.
    f : callable, optional
        ``f(fit)`` gives the statistic; by default the coefficients.
    labels : sequence of str, optional
        Names for its outputs, in place of its own.
    R : int
        The number of replicates.
    method : {"case", "residual"}
        "residual" adds resampled residuals to the fitted values; it is not for `glm` or `coxph`.
        Except for `nls`, they are divided by the square root of 1 less the leverage, and centred.
    ncores : int
        The number of processes.
    seed, **kwargs
        As for `boot`; for example, ``strata``.

    Returns
    -------
    BootResult
        A replicate is NaN where the resample cannot estimate every coefficient.

    Examples
    --------
    >>> from pyboot import Boot, datasets, rstats
    >>> b = Boot(rstats.lm("mpg ~ wt", datasets.load("mtcars")), R=199, seed=1)
    >>> print(b.std_error[1].round(7))
    0.7045587
    """
    call = describe_call(Boot, locals())
    if isinstance(fit, MultivariateFit):
        raise BootError("fit must have one response; got several. Pass one of fit.fits.")
    if not isinstance(fit, Fit):
        raise BootError(
            f'fit must be a model from rstats, as in rstats.lm("y ~ x", data); got {shown(fit)}.'
        )
    if isinstance(f, int):
        raise BootError(f"f must be a function; got {f}. For so many replicates, pass R={f}.")
    if (stype := kwargs.get("stype", "i")) != "i":
        raise BootError(
            f'stype must be "i", as Boot takes cases; got {shown(stype)}. Leave it out.'
        )
    f = None if f is None else check_function("f", f)
    by_cases = check_choice("method", method, ("case", "residual")) == "case"
    if check_count("ncores", ncores, minimum=1) > 1:
        kwargs = {"parallel": "snow", "ncpus": ncores} | kwargs
    model = {"fit": fit, "f": f, "labels": labels, "errors": None if by_cases else _errors(fit)}
    model["original"] = _outputs(fit, model)
    if by_cases:
        _warn_if_r_resamples_other_cases(fit)
    # car passes only the number of cases to boot.
    data = pd.DataFrame({".zero": np.zeros(len(_counted(fit)), dtype=int)})
    run = boot(data, refitted, R, model=model, seed=seed, **kwargs)
    run.call = call
    return run


def refitted(data: Any, indices: Ints, model: dict[str, Any]) -> Any:
    """The statistic of `Boot`. Stored results hold the keys that it reads."""
    fit, errors, cases = model["fit"], model["errors"], _counted(model["fit"])
    if np.array_equal(indices, np.arange(len(cases))):
        return _outputs(fit, model)
    if errors is None:
        new = fit_to_cases(fit, cases[indices])
    elif len(indices) == len(cases):
        y = fit.fitted_values
        y[cases] += errors[indices] / _root_weights(fit)
        new = fit_to_response(fit, y)
    else:
        raise BootError(
            "A residual run has no cases to leave out. Use more replicates than cases, or "
            'method="case".'
        )
    return _all_missing(model["original"]) if new is None else _outputs(new, model)


pickle_under(Boot, "statistic", refitted)


def _outputs(fit: Fit, model: dict[str, Any]) -> Any:
    value, labels = fit.coefficients if model["f"] is None else model["f"](fit), model["labels"]
    if labels is None:
        return value
    numbers = as_floats(
        "The value of f", list(value.values()) if isinstance(value, dict) else value
    ).ravel(order="F")
    if isinstance(labels, str) or len(labels) != len(numbers):
        raise BootError(
            f"labels must be a list with a name for each of the {len(numbers)} outputs; got "
            f"{shown(labels)}."
        )
    return pd.Series(numbers, list(labels))


def _all_missing(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _all_missing(part) for name, part in value.items()}
    if isinstance(value, tuple | list):
        return [_all_missing(part) for part in value]
    return value * np.nan


def _counted(fit: Fit) -> Ints:
    """Return the positions, among the fitted cases, of those that have weight."""
    frame = frame_of_fit(fit)
    return np.arange(len(frame.cases)) if frame.weights is None else np.flatnonzero(frame.weights)


def _root_weights(fit: Fit) -> Floats | float:
    weights = frame_of_fit(fit).weights
    return 1.0 if weights is None else np.sqrt(weights[weights > 0])


def _errors(fit: Any) -> Floats:
    if isinstance(fit, GeneralizedFit | CoxFit):
        raise BootError(
            f'method="residual" needs errors that add to the mean, which a {type(fit).__name__} '
            'lacks. Use method="case", or simulate with boot(sim="parametric").'
        )
    cases = frame_of_fit(fit).cases
    if len(np.unique(cases)) < len(cases):
        raise BootError(
            'method="residual" needs a row of data for each case; the subset of this fit repeats '
            "some. Fit the model to data.iloc[subset]."
        )
    errors: Floats = fit.residuals[_counted(fit)] * _root_weights(fit)
    if isinstance(fit, NonlinearFit):
        return errors
    slack = 1 - fit._solution.leverages[_counted(fit)]
    if slack.min() < 1e-10:
        raise BootError(
            "A case has leverage 1, so its residual says nothing about the errors. Remove the "
            "terms that rest on one case, or use residual_boot(), which passes over it."
        )
    errors = errors / np.sqrt(slack)
    result: Floats = errors - errors.mean()
    return result


def _warn_if_r_resamples_other_cases(fit: Fit) -> None:
    frame = frame_of_fit(fit)
    rows = frame.cases[_counted(fit)]
    # With missing values car refuses to start.
    if not frame.missing_count and not np.array_equal(rows, np.arange(fit.nobs())):
        warn(
            f"car's Boot resamples the first {fit.nobs()} rows of the data, which are not the "
            f"{len(rows)} cases of this fit; those were resampled instead. In R, use boot().",
            DiffersFromR,
        )
