"""Survival curves: Kaplan and Meier's, and the baseline of a Cox model.

The censored bootstraps are sensitive to the last bit of a curve, so a curve fitted elsewhere is
computed again from its cases.

References
----------
Kaplan and Meier (1958), Journal of the American Statistical Association 53, 457-481.
Efron (1977), Journal of the American Statistical Association 72, 557-565.
"""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np
import pandas as pd

from .._base.arrays import Bools, Floats, Ints
from .._base.call import describe_call
from .._base.checks import check_level, check_option, check_vector, shown
from .._base.errors import BootError
from .._base.types import Frame, Labels, Numbers
from .._tables.label_order import factor_codes
from .._tables.strata import check_strata, stratum_labels
from ._survival_curve import SurvivalCurve
from ._survival_fits import Lifetimes, read_fit
from ._survival_states import state_curves
from ._survival_summary import SCALES, USUAL, Reporting

# Times closer than this, absolutely or relative to their mean size, differ only by rounding.
_TIE_TOLERANCE = 2.0**-26


def survfit(
    time: Any,
    event: Numbers | Frame | None = None,
    strata: Labels | None = None,
    *,
    data: Frame | None = None,
    newdata: Frame | None = None,
    subset: Numbers | str | None = None,
    conf_int: float = 0.95,
    conf_type: str = "log",
) -> SurvivalCurve:
    """Estimate a survival curve from right-censored times.

    R name: ``survfit``, of the package survival: ``survfit(Surv(time, event) ~ strata)``, or
    ``survfit(cox)`` for a fitted model.

    Parameters
    ----------
    time : array_like, str or fitted model
        The times. Or a formula such as ``"Surv(time, status) ~ group"``, which ``data`` follows;
        as in R, cases that lack one of its variables are left out. Or, with no other argument,
        statsmodels' ``SurvfuncRight`` or lifelines' ``KaplanMeierFitter``, to have the same curve
        in R's form; or a fit from `coxph`, statsmodels' ``PHReg`` or lifelines' ``CoxPHFitter``, to
        have the baseline curve that R would give, with the fit's strata and its treatment of ties.
    event : array_like, optional
        For each time, 1 or True for an event and 0 or False if it is censored; as in R, 2 and 1
        also serve. By default none is censored.
    strata : array_like, optional
        A label for each case, to estimate one curve per stratum. The curves come in the order of
        R's ``factor``, in which the text "10" precedes "9".
    data : data frame, record array or dict, optional
        The variables of a formula.
    newdata : data frame or dict, optional
        With a fit from `coxph`, the cases whose curves are wanted in place of the baseline. If they
        name their strata, each has the curve of its own; otherwise each has one in every stratum.
    subset : array_like or str, optional
        With a formula, the cases to use, as for `lm`.
    conf_int : float
        The level of the confidence limits.
    conf_type : {"log", "log-log", "plain"}
        The scale on which they are symmetric.

    Returns
    -------
    SurvivalCurve
        It prints as in R, unless it is that of another library's Cox model. If a formula's status
        is a factor, its first level is censoring and the others compete; the result is then a
        `StateCurves`.

    Examples
    --------
    >>> from pyboot import rstats
    >>> curve = rstats.survfit([9, 13, 13, 18, 23], [1, 1, 0, 1, 0])
    >>> curve.time, curve.n_risk
    (array([ 9., 13., 18., 23.]), array([5, 4, 2, 1]))
    >>> curve.surv
    array([0.8, 0.6, 0.3, 0.3])
    """
    call = describe_call(survfit, locals())
    level, scale = check_level("conf_int", conf_int), check_option("conf_type", conf_type, SCALES)
    is_own_model = hasattr(time, "_curves")
    if newdata is not None and not is_own_model:
        raise BootError("newdata goes with a fit from coxph, as in survfit(fit, newdata=cases).")
    if isinstance(time, str):
        # Imported here, so that a bootstrap with no formula does not load the models.
        from ._survival_formulas import read_lifetimes

        if strata is not None or (event is not None and data is not None):
            raise BootError(
                "A formula names its own events and strata. Call survfit(formula, data)."
            )
        cases, labels, missing = read_lifetimes(time, event if data is None else data, subset)
        curve = curve_of(cases, Reporting(call_as_in_r(call, time), labels, missing, level, scale))
        return curve if cases.states is None else _by_kind(curve, cases, cases.states)
    if data is not None or subset is not None:
        raise BootError(
            f"{'subset' if data is None else 'data'} goes with a formula, as in "
            'survfit("Surv(time, status) ~ 1", data).'
        )
    how = Reporting(call, level=level, scale=scale)
    fitted = read_fit("The model", time)
    if fitted is None:
        times = check_vector("time", time)
        return curve_of(Lifetimes(times, _check_events(event, len(times)), strata), how)
    if event is not None or strata is not None:
        raise BootError("A fitted model brings its own events and strata. Call survfit(fit).")
    curve = curve_of(fitted, how)
    return time._curves(curve, newdata) if is_own_model else curve


def _by_kind(curve: SurvivalCurve, cases: Lifetimes, states: pd.Categorical) -> Any:
    kinds = (dataclasses.replace(cases, event=states == kind) for kind in states.categories[1:])
    return state_curves(curve, [curve_of(kind).n_event for kind in kinds], list(states.categories))


def call_as_in_r(call: str, formula: str) -> str:
    """Give the formula, and data that follow it, their names in R."""
    _, _, rest = call.partition(formula)
    if not rest:
        return call
    function = call.partition("(")[0]
    return f"{function}(formula = {formula}{rest[1:].replace(', event = ', ', data = ', 1)}"


def _check_events(event: Any, n: int) -> Bools:
    if not n:
        raise BootError("time must hold at least one value; got none.")
    if event is None:
        return np.ones(n, dtype=bool)
    status = check_vector("event", event, length=n)
    happened = 2 if status.max() == 2 else 1
    is_event: Bools = status == happened
    if not (is_event | (status == happened - 1)).all():
        raise BootError(
            f"event must be 1 for an event and 0 for a censored time; got the values "
            f"{shown(np.unique(status).tolist())}. Pass a comparison, such as status == 1."
        )
    return is_event


def curve_of(cases: Lifetimes, how: Reporting = USUAL) -> SurvivalCurve:
    """Return the product-limit curve of each stratum or, for a Cox model, its baseline."""
    cases = dataclasses.replace(cases, time=with_near_ties_joined(cases.time))
    strata = check_strata(cases.strata, len(cases.time), codes=factor_codes)
    parts = [_stratum_curve(cases, group) for group in strata.groups]
    time, n_risk, n_event, n_censor, surv = map(np.concatenate, zip(*parts, strict=True))
    rows = None
    if cases.strata is not None:
        labels = stratum_labels(cases.strata)[strata.first_cases].tolist()
        rows = {label: len(part[0]) for label, part in zip(labels, parts, strict=True)}
    is_baseline = cases.predictor is not None
    return SurvivalCurve(time, n_risk, n_event, n_censor, surv, rows, is_baseline, how)


def with_near_ties_joined(time: Floats) -> Floats:
    """Give one value to times that differ only by rounding."""
    distinct = np.unique(time)
    gaps = np.diff(distinct)
    is_tied = gaps <= _TIE_TOLERANCE * max(1, np.abs(distinct).mean())
    if not is_tied.any():
        return time
    kept: Floats = distinct[np.append(True, ~is_tied)]
    return kept.take(np.searchsorted(kept, time, side="right") - 1)


def _stratum_curve(cases: Lifetimes, group: Ints) -> tuple[Any, ...]:
    time, row, leaving = np.unique(cases.time[group], return_inverse=True, return_counts=True)
    is_event = cases.event[group]
    n_event = np.bincount(row[is_event], minlength=len(time))
    n_risk = _from_the_end(leaving)
    if cases.predictor is None:
        surv = np.cumprod((n_risk - n_event) / n_risk)
    else:
        risk = np.exp(cases.predictor[group])
        failing = np.bincount(row, risk * is_event * cases.efron).astype(float)
        surv = np.exp(-np.cumsum(_hazard(n_event, _from_the_end(np.bincount(row, risk)), failing)))
    return time, n_risk, n_event, leaving - n_event, surv


def _hazard(n_event: Ints, at_risk: Floats, failing: Floats) -> Any:
    """Sum over tied events, the k-th of d of which finds k / d of the ``failing`` risk gone."""
    row = np.repeat(np.arange(len(n_event)), n_event)
    k = np.arange(len(row)) - (np.cumsum(n_event) - n_event)[row]
    return np.bincount(row, 1 / (at_risk[row] - failing[row] * k / n_event[row]), len(n_event))


def _from_the_end(values: Any) -> Any:
    return np.cumsum(values[::-1])[::-1]
