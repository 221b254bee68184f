"""Checking a model of lifetimes: whether hazards are proportional, and how well it ranks cases.

References
----------
Grambsch and Therneau (1994), Biometrika 81, 515-526.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.call import describe_call
from ..._base.checks import check_flag, check_option
from ..._base.errors import BootError
from ..._base.public import Public
from ..._base.types import Frame
from ..._models import cox
from ..._models.concordance import concordance as count_pairs
from ..._models.new_cases import new_source, new_values
from ..._models.values import numbers_of
from ..._rlang.layout import format_matrix, format_named_vector
from ..._rlang.numbers import format_numbers
from ..._rlang.tables import format_table
from .._survival import curve_of, with_near_ties_joined
from .._survival_fits import Lifetimes
from .._survival_formulas import read_scores
from .anova import f_probability
from .cox import CoxFit
from .cox_curves import stratum_titles
from .parametric import SurvregFit
from .text import DIGITS, plain


@dataclass(frozen=True, eq=False, repr=False)
class ProportionalityTest(metaclass=Public):
    """The result of `cox_zph`. It prints as in R.

    R name: an object of class ``cox.zph``.

    Attributes
    ----------
    table : DataFrame
        The chisq, df and p of each term, and then of all together.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> fit = rstats.coxph("Surv(time, cens) ~ group", datasets.load("aml"))
    >>> list(rstats.cox_zph(fit).table.index)
    ['group', 'GLOBAL']
    """

    table: pd.DataFrame

    def __repr__(self) -> str:
        rows, values = list(self.table.index), self.table.to_numpy()
        return format_table(rows, list(self.table), values, "--p", 3, stars=False)


def cox_zph(
    fit: CoxFit, transform: str = "km", terms: bool = True, *, global_: bool = True
) -> ProportionalityTest:
    """Test whether the coefficients of a Cox model drift with time.

    R name: ``cox.zph``, of the package survival. These are score tests of a linear drift.

    Parameters
    ----------
    fit : CoxFit
        The model.
    transform : {"km", "rank", "identity", "log"}
        The scale of time. "km" is the share that has failed, by the Kaplan-Meier curve.
    terms : bool
        Whether to test each term, or each coefficient.
    global_ : bool
        Whether to test all together too.

    Returns
    -------
    ProportionalityTest

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> fit = rstats.coxph("Surv(time, cens) ~ group", datasets.load("aml"))
    >>> print(rstats.cox_zph(fit).table.loc["GLOBAL", "p"].round(2))
    0.93
    """
    if not isinstance(fit, CoxFit) or not fit._rank or fit.method == "exact":
        raise BootError(
            'fit must be a Cox model that has coefficients, with other ties than "exact". Fit one '
            "with coxph()."
        )
    sets, kept = fit._sets, ~np.isnan(fit._estimates)
    times = _transformed(fit, check_option("transform", transform, _SCALES_OF_TIME))
    times = np.where(sets.event, times - times[sets.event].mean(), 0)
    scores = (sets.weights * times) @ cox.schoenfeld_residuals(sets, fit._x, fit._best)
    at_events = times[sets.event][np.argsort(sets.slot[sets.event])]
    own, mixed, drifting = (
        cox.weighted_information(sets, fit._x, fit._best, at_events**power) for power in range(3)
    )
    # What is left of the information on the drifts, once the coefficients have been estimated.
    variance = drifting - mixed @ cox.generalized_inverse(own) @ mixed
    layout = fit._design.layout
    labels = np.take(layout.terms.labels, layout.assign[1:] - 1)
    labels = labels if check_flag("terms", terms) else np.array(fit._names)
    tested = {label: kept & (labels == label) for label in labels[kept].tolist()}
    tested |= {"GLOBAL": kept} if check_flag("global_", global_) else {}
    try:
        chisq = [scores[k] @ np.linalg.solve(variance[k][:, k], scores[k]) for k in tested.values()]
    except np.linalg.LinAlgError:
        raise BootError("The events are at too few times to show a drift. Use more data.") from None
    df = np.sum(list(tested.values()), axis=1)
    columns = {"chisq": chisq, "df": df, "p": f_probability(np.array(chisq) / df, df, np.inf)}
    return ProportionalityTest(pd.DataFrame(columns, list(tested), dtype=float))


_SCALES_OF_TIME = "km", "rank", "identity", "log"


def _transformed(fit: CoxFit, scale: str) -> Floats:
    time = fit._time
    if scale == "km":
        curve = curve_of(Lifetimes(time, fit._event))
        waiting = (
            0 if fit._entry is None else len(time) - np.sort(fit._entry).searchsorted(curve.time)
        )
        surv = np.cumprod(1 - curve.n_event / (curve.n_risk - waiting))
        return np.asarray(np.append(0, 1 - surv)[curve.time.searchsorted(time)])
    if scale == "rank":
        return np.asarray(pd.Series(time).rank())
    if scale == "log" and time[fit._event].min() <= 0:
        raise BootError('transform="log" needs events at positive times. Use another transform.')
    return np.log(np.where(fit._event, time, 1)) if scale == "log" else time


@dataclass(frozen=True, eq=False, repr=False)
class Concordance(metaclass=Public):
    """The result of `concordance`. It prints as in R.

    R name: an object of class ``concordance``.

    Attributes
    ----------
    concordance, var : float
        The share of comparable pairs that are in the predicted order, and its variance.
    count : Series or DataFrame
        The numbers of pairs of each kind; with 2 to 10 strata, a row for each.
    n : int
        The number of cases.
    call : str
        The call, as the printout shows it.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> rstats.concordance(rstats.coxph("Surv(time, cens) ~ group", datasets.load("aml"))).n
    23
    """

    concordance: float
    var: float
    count: pd.Series | pd.DataFrame
    n: int
    call: str

    def __repr__(self) -> str:
        count = self.count.round(2)
        if isinstance(count, pd.Series):
            pairs = format_named_vector(list(count.index), format_numbers(count))
        else:
            columns = [format_numbers(column) for _, column in count.items()]
            pairs = format_matrix(list(count.index), list(count), columns)
        value, error = (plain(x, DIGITS) for x in (self.concordance, self.var**0.5))
        return f"Call:\n{self.call}\n\nn= {self.n} \nConcordance= {value} se= {error}\n{pairs}"


def concordance(
    object: CoxFit | SurvregFit | str, data: Frame | None = None, *, reverse: bool = False
) -> Concordance:
    """Find how often, of two cases, the one that a model expects to fail first does so.

    R name: ``concordance``, of the package survival. It is Harrell's C, within any strata.

    Parameters
    ----------
    object : CoxFit, SurvregFit or str
        The model; or a formula such as "Surv(time, status) ~ score", with one term.
    data : data frame, record array or dict, optional
        The formula's variables; or, for a model without strata, other cases on which to judge it.
    reverse : bool
        Whether a high score stands for a short time. A model knows its own direction.

    Returns
    -------
    Concordance

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> fit = rstats.coxph("Surv(time, cens) ~ group", datasets.load("aml"))
    >>> round(rstats.concordance(fit).concordance, 3)
    0.619
    """
    call = describe_call(concordance, locals())
    if not isinstance(object, CoxFit | SurvregFit | str):
        raise BootError(
            "object must be a formula, or a fit from coxph() or survreg(); got a "
            f"{type(object).__name__}."
        )
    if isinstance(object, str) or data is not None:
        cases = _scored(object, data, check_flag("reverse", reverse))
        n, (time, status, risk) = len(cases), cases.T
        overall, by_stratum = count_pairs(time, status == 1, risk, np.zeros(n, int), np.ones(n))
    else:
        n, (overall, by_stratum) = len(object._frame.cases), object._pairs()
    count: Any = pd.Series(overall).iloc[:-2]
    if isinstance(object, CoxFit) and 1 < len(by_stratum) <= 10:
        count = pd.DataFrame(by_stratum, stratum_titles(object), count.index)
    return Concordance(overall["concordance"], overall["std"] ** 2, count, n, call)


def _scored(model: CoxFit | SurvregFit | str, data: Any, is_risk: bool) -> Floats:
    """Return the time, the status and the risk of each case that has them all."""
    if isinstance(model, str):
        response, scores = read_scores(model, data)
    elif isinstance(model, CoxFit) and (model._strata is not None or model._entry is not None):
        raise BootError("Other cases can judge only a model of Surv(time, status) with no strata.")
    else:
        source = new_source(data, model._recipe.source.read, model._frame.n, "data")
        response = numbers_of(new_values(model._frame, [0], source)[0][0])
        (x, offset), is_risk = model._cases(data), isinstance(model, CoxFit)
        # Not a matrix product, whose rounding could part cases that have the same covariates.
        products = np.ascontiguousarray(x[:, int(is_risk) :]) * np.nan_to_num(model._estimates)
        scores = products.sum(axis=1) + (0 if offset is None else offset)
    cases = np.column_stack([response, scores if is_risk else -scores])
    cases = cases[~np.isnan(cases).any(axis=1)]
    if not len(cases):
        raise BootError("0 (non-NA) cases: no row of data has a time, a status and a score.")
    return np.column_stack([with_near_ties_joined(cases[:, 0]), cases[:, 1:]])
