"""Reading the cases behind survival fits: ours, and those of statsmodels and lifelines."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._base.arrays import Bools, Floats
from .._base.errors import BootError
from .._tables.factors import as_factor


@dataclass(frozen=True, eq=False)
class Lifetimes:
    """Right-censored times, and what a Cox model says of them if there is one."""

    time: Floats
    event: Bools
    strata: Any = None
    # The log of each case's hazard relative to R's baseline, which has covariates at their means,
    # except that indicators and contrasts are at 0.
    predictor: Floats | None = None
    efron: bool = False
    has_coefficients: bool = False
    mean_offset: float = 0.0
    # The row labels of the cases, where the fit has put them in an order of its own.
    rows: Any = None
    # If several kinds of event compete, the state in which each case ends.
    states: pd.Categorical | None = None


def read_fit(name: str, fit: Any) -> Lifetimes | None:
    """Return the cases of a fitted curve or Cox model, or None if ``fit`` is not one."""
    for kind in type(fit).__mro__:
        reader = _READERS.get((kind.__module__.partition(".")[0], kind.__name__))
        if reader is not None:
            return reader(name, fit)
    return None


def _own_cox(name: str, fit: Any) -> Lifetimes:
    _check_plain(name, fit.weights, None if fit._entry is None else True)
    cases: Lifetimes = fit._lifetimes()
    _check_predictor(name, fit.linear_predictors)
    return cases


def _statsmodels_curve(name: str, fit: Any) -> Lifetimes:
    _check_plain(name, getattr(fit, "freq_weights", None), getattr(fit, "entry", None))
    if hasattr(fit, "exog"):
        raise BootError(f"{name} must be a Kaplan-Meier curve; got a kernel estimate. Drop exog=.")
    return Lifetimes(np.asarray(fit.time, dtype=float), np.asarray(fit.status) == 1)


def _statsmodels_cox(name: str, fit: Any) -> Lifetimes:
    model = fit.model
    _check_plain(name, None, model.entry)
    covariates = np.asarray(model.exog, dtype=float)
    centres = np.where(np.isin(covariates, (-1, 0, 1)).all(axis=0), 0, covariates.mean(axis=0))
    offset = np.zeros(1) if model.offset is None else np.asarray(model.offset, dtype=float)
    predictor = (covariates - centres) @ np.asarray(fit.params) + (offset - offset.mean())
    return Lifetimes(
        np.asarray(model.endog, dtype=float),
        np.asarray(model.status) == 1,
        model.strata,
        _check_predictor(name, predictor),
        efron=model.ties == "efron",
        has_coefficients=bool(covariates.shape[1]),
        mean_offset=float(offset.mean()),
    )


def _lifelines_curve(name: str, fit: Any) -> Lifetimes:
    _check_fitted(name, fit)
    _check_plain(name, fit.weights, fit.entry)
    if fit._censoring_type.name != "RIGHT":
        raise BootError(f"{name} must be fitted to right-censored times. Use its fit() method.")
    return Lifetimes(np.asarray(fit.durations, dtype=float), np.asarray(fit.event_observed) == 1)


def _lifelines_cox(name: str, fit: Any) -> Lifetimes:
    _check_fitted(name, fit)
    if fit.baseline_estimation_method != "breslow":
        raise BootError(
            f"{name} must be a semiparametric Cox model; got one with a "
            f"{fit.baseline_estimation_method} baseline. Leave out baseline_estimation_method."
        )
    _check_plain(name, fit.weights, fit.entries)
    # The fit keeps no covariates, only their moments and the hazards relative to their means.
    hazards, n = fit._predicted_partial_hazards_["P"], len(fit.durations)
    means, spreads = fit._norm_mean.to_numpy(dtype=float), fit._norm_std.to_numpy(dtype=float)
    # The mean square equals the mean for an indicator, and 1 for a contrast of -1 and 1.
    squares = spreads**2 * (n - 1) / n + means**2
    is_coded = np.isclose(squares, [np.abs(means), np.ones_like(means)], rtol=1e-10, atol=0)
    shift = (means * is_coded.any(axis=0)) @ fit.params_.to_numpy(dtype=float)
    return Lifetimes(
        fit.durations.to_numpy(dtype=float),
        fit.event_observed.to_numpy(dtype=bool),
        None if fit.strata is None else _joined_levels(hazards.index),
        _check_predictor(name, np.log(hazards.to_numpy(dtype=float)) + shift),
        efron=True,
        has_coefficients=bool(len(means)),
        rows=fit.durations.index,
    )


def _joined_levels(index: Any) -> Any:
    """Return one label per row, with the levels in R's order."""
    if index.nlevels == 1:
        return index
    codes, levels = pd.factorize(index)
    names = [", ".join(map(str, level)) for level in levels]
    ranks = [as_factor(levels.get_level_values(k).values).codes for k in range(index.nlevels)]
    return pd.Categorical.from_codes(codes, names).reorder_categories(
        [names[k] for k in np.lexsort(ranks[::-1])]
    )


def _unfitted(name: str, model: Any) -> Lifetimes:
    raise BootError(f"{name} must be fitted; got a {type(model).__name__} that is not. Call fit().")


def _check_fitted(name: str, fit: Any) -> None:
    if not hasattr(fit, "durations"):
        _unfitted(name, fit)


def _check_plain(name: str, weights: Any, entry: Any) -> None:
    if weights is not None and (np.asarray(weights) != 1).any():
        raise BootError(
            f"{name} was fitted with weights, and pyboot's survival curves count each case once. "
            "Fit it again without weights; if they are counts, repeat the rows."
        )
    if entry is not None and np.asarray(entry).any():
        raise BootError(
            f"{name} was fitted with delayed entry, and pyboot's survival curves follow each case "
            "from time 0. Fit it again without."
        )


def _check_predictor(name: str, predictor: Floats) -> Floats:
    if not (np.abs(predictor) < np.log(np.finfo(float).max) / 2).all():
        raise BootError(
            f"{name} must be a Cox model with finite hazards; got one that did not converge. "
            "Drop the covariates that are collinear or that separate the events."
        )
    return predictor


_READERS: dict[tuple[str, str], Callable[[str, Any], Lifetimes]] = {
    ("pyboot", "CoxFit"): _own_cox,
    ("statsmodels", "SurvfuncRight"): _statsmodels_curve,
    ("statsmodels", "PHRegResults"): _statsmodels_cox,
    ("statsmodels", "PHReg"): _unfitted,
    ("lifelines", "KaplanMeierFitter"): _lifelines_curve,
    ("lifelines", "CoxPHFitter"): _lifelines_cox,
}
