"""Estimates from importance resampling: weights, moments, probabilities and quantiles."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import check_levels, check_vector
from ..._base.errors import BootError, DiffersFromR, warn, warns_once
from ..._base.public import Public
from ..._base.types import Index, Numbers
from ..._record.run import Run, check_run, estimates_of
from ..._rlang.reports import report, table
from ..replicates import output_column, select_replicates
from .weighted_replicates import run_weights, weigh, weigh_for_moments
from .weights import all_equal

_DEFAULT_ALPHA = (0.01, 0.025, 0.05, 0.95, 0.975, 0.99)


@dataclass(frozen=True, eq=False, repr=False)
class ImportanceMoments(metaclass=Public):
    """The mean and the variance by the raw, the ratio and the regression method.

    R name: the list that ``imp.moments`` returns.

    Attributes
    ----------
    raw, rat, reg : ndarray
        The mean and the variance, by each method.

    Examples
    --------
    >>> from pyboot import imp_moments
    >>> mean, variance = imp_moments(t=[1, 2, 4], w=[2, 1, 1]).rat
    >>> print(mean, variance)
    2.0 1.5
    """

    raw: Floats
    rat: Floats
    reg: Floats

    def __repr__(self) -> str:
        return report("IMPORTANCE SAMPLING MOMENTS", table(vars(self), ["mean", "variance"]))


@dataclass(frozen=True, eq=False, repr=False)
class ImportanceProbabilities(metaclass=Public):
    """The distribution function at ``t0`` by the raw, the ratio and the regression method.

    R name: the list that ``imp.prob`` returns.

    Attributes
    ----------
    t0 : float or ndarray
        The values that were asked for.
    raw, rat, reg : float or ndarray
        The probability of a replicate at or below each of them, by each method.

    Examples
    --------
    >>> from pyboot import imp_prob
    >>> imp_prob(t0=3, t=[1, 2, 3, 4], w=[1, 0.5, 0.5, 2]).raw
    0.5
    """

    t0: Any
    raw: Any
    rat: Any
    reg: Any

    def __repr__(self) -> str:
        return report("IMPORTANCE SAMPLING PROBABILITIES", table(vars(self)))


@dataclass(frozen=True, eq=False, repr=False)
class ImportanceQuantiles(metaclass=Public):
    """The quantiles at ``alpha`` by the raw, the ratio and the regression method.

    R name: the list that ``imp.quantile`` returns.

    Attributes
    ----------
    alpha : float or ndarray
        The probabilities that were asked for.
    raw, rat, reg : float or ndarray
        The quantile at each of them, by each method.

    Examples
    --------
    >>> from pyboot import imp_quantile
    >>> imp_quantile(alpha=0.25, t=range(1, 100), w=[1] * 99)
    IMPORTANCE SAMPLING QUANTILES
    <BLANKLINE>
      alpha  raw  rat  reg
       0.25   25   25   25
    """

    alpha: Any
    raw: Any
    rat: Any
    reg: Any

    def __repr__(self) -> str:
        return report("IMPORTANCE SAMPLING QUANTILES", table(vars(self)))


@warns_once
def imp_weights(boot_out: Run, def_: bool = True, q: Numbers | None = None) -> Floats:
    """Return the weights that make a weighted run stand for plain resampling.

    R name: ``imp.weights``.

    Parameters
    ----------
    boot_out : BootResult
        A run of `boot` with ``weights``, or of `tilt_boot`.
    def_ : bool
        With several rows of weights, whether to treat every resample as a draw from their mixture.
        Such defensive weights are bounded if one row is uniform.
    q : array_like, optional
        The relative probability of each case in the resampling to stand for; by default equal.

    Returns
    -------
    ndarray
        For each replicate, the probability of its resample under ``q`` over that with which it was
        drawn.

    Examples
    --------
    >>> from pyboot import boot, imp_weights
    >>> b = boot([1, 5], lambda x, i: x[i].mean(), R=4, weights=[1, 3], seed=1)
    >>> b.t.ravel().tolist(), imp_weights(b).round(3).tolist()
    ([5.0, 3.0, 3.0, 3.0], [0.444, 1.333, 1.333, 1.333])
    """
    return run_weights(check_run(boot_out), def_, q)


@warns_once
def imp_moments(
    boot_out: Run | None = None,
    index: Index = 1,
    t: Numbers | None = None,
    w: Numbers | None = None,
    def_: bool = True,
    q: Numbers | None = None,
) -> ImportanceMoments:
    """Estimate the bootstrap mean and variance from a weighted run.

    R name: ``imp.moments``.

    Parameters
    ----------
    boot_out : BootResult, optional
        A run. It is not needed if ``t`` and ``w`` are given.
    index : int or str
        The output, counted from 1 or named.
    t : array_like, optional
        Replicates to use in place of that output.
    w : array_like, optional
        Their importance weights; by default from `imp_weights`.
    def_, q
        As for `imp_weights`.

    Returns
    -------
    ImportanceMoments
        Each field holds a mean and a variance. ``raw`` uses the weights as they are, ``rat``
        scales them to average 1, and ``reg`` corrects them by regression on their known mean.

    Examples
    --------
    >>> from pyboot import imp_moments
    >>> imp_moments(t=[1, 2, 4], w=[2, 1, 1]).rat.tolist()
    [2.0, 1.5]
    """
    sample = weigh_for_moments(boot_out, select_replicates(boot_out, index, t), w, def_, q)
    return ImportanceMoments(*sample.moments())


@warns_once
def imp_prob(
    boot_out: Run | None = None,
    index: Index = 1,
    t0: Numbers | None = None,
    t: Numbers | None = None,
    w: Numbers | None = None,
    def_: bool = True,
    q: Numbers | None = None,
) -> ImportanceProbabilities:
    """Estimate the bootstrap probability of a value at or below ``t0`` from a weighted run.

    R name: ``imp.prob``. The raw estimate is good only in the tail that the run was tilted
    towards, so for an upper tail negate both ``t`` and ``t0``.

    Parameters
    ----------
    boot_out, index, t, w, def_, q
        As for `imp_moments`.
    t0 : float or array_like, optional
        The values; by default the output on the original data.

    Returns
    -------
    ImportanceProbabilities
        With the fields ``t0``, ``raw``, ``rat`` and ``reg``: numbers, or arrays if ``t0`` is one.

    Examples
    --------
    >>> from pyboot import imp_prob
    >>> imp_prob(t0=[1, 3], t=[1, 2, 4], w=[2, 1, 1]).rat.tolist()
    [0.5, 0.75]
    """
    replicates = select_replicates(boot_out, index, t)
    if t0 is None and boot_out is None:
        raise BootError("t0 must be given when there is no run. Pass the values of interest.")
    if t0 is None:
        run = check_run(boot_out)
        t0 = estimates_of(run)[output_column(run, index)]
    points = check_vector("t0", t0, finite=False)
    if np.isnan(points).any():
        raise BootError("t0 must have no missing values; got NaN. Pass the values of interest.")
    sample = weigh(boot_out, replicates, w, def_, q)
    if not all_equal(sample.w):
        sample.warn_if_r_ignores_weights()

    order = np.argsort(sample.t, kind="stable")
    below = np.searchsorted(sample.t[order], points, "right")
    plain, corrected = (
        np.append(0, np.cumsum(weights[order]))
        for weights in (sample.w, sample.regression_weights())
    )
    raw = np.minimum(plain[below] / len(order), 1)
    # Regression weights can be negative, but a distribution function must not fall.
    rising = np.append(0, np.maximum.accumulate(corrected[1:] / corrected[-1]))
    return ImportanceProbabilities(
        *shaped_like(t0, points.copy(), raw, plain[below] / plain[-1], rising[below])
    )


@warns_once
def imp_quantile(
    boot_out: Run | None = None,
    alpha: Numbers | None = None,
    index: Index = 1,
    t: Numbers | None = None,
    w: Numbers | None = None,
    def_: bool = True,
    q: Numbers | None = None,
) -> ImportanceQuantiles:
    """Estimate bootstrap quantiles from a weighted run.

    R name: ``imp.quantile``.

    Parameters
    ----------
    boot_out, index, t, w, def_, q
        As for `imp_moments`.
    alpha : float or array_like, optional
        The probabilities; by default 0.01, 0.025, 0.05, 0.95, 0.975 and 0.99.

    Returns
    -------
    ImportanceQuantiles
        With the fields ``alpha``, ``raw``, ``rat`` and ``reg``: numbers, or arrays if ``alpha`` is
        one. A quantile that lies beyond the replicates is infinite.

    Examples
    --------
    >>> from pyboot import imp_quantile
    >>> imp_quantile(alpha=0.25, t=range(1, 100), w=[1] * 99).rat
    25.0
    """
    alpha = _DEFAULT_ALPHA if alpha is None else alpha
    levels = check_levels("alpha", alpha)
    sample = weigh(boot_out, select_replicates(boot_out, index, t), w, def_, q)
    sample.warn_if_r_ignores_weights()

    order = np.argsort(sample.t, kind="stable")
    values, weights = sample.t[order], sample.w[order]
    # Raw weights are reliable only in the tail that they were made for, so count from that end.
    from_above = -_weighted_quantiles(-values[::-1], weights[::-1], 1 - levels)
    raw = np.where(levels > 0.5, from_above, _weighted_quantiles(values, weights, levels))
    in_r = -_weighted_quantiles(-values[::-1], weights[order[::-1]], 1 - levels)
    if (in_r != from_above)[levels > 0.5].any():
        warn(
            "For alpha above 0.5, R's raw estimate pairs the replicates with the wrong weights. "
            "The fields rat and reg are not affected.",
            DiffersFromR,
        )
    ratio = _weighted_quantiles(values, weights / weights.mean(), levels)
    regression = _weighted_quantiles(values, sample.regression_weights()[order], levels)
    beyond = levels[np.isinf([raw, ratio, regression]).any(axis=0)]
    if beyond.size:
        warn(
            "no non-missing arguments to max; returning -Inf: the quantiles at alpha = "
            f"{beyond.tolist()} lie beyond the replicates. Raise R, or tilt towards that tail."
        )
    return ImportanceQuantiles(*shaped_like(alpha, levels.copy(), raw, ratio, regression))


def _weighted_quantiles(values: Floats, weights: Floats, levels: Floats) -> Floats:
    """Return the last of the ordered values whose running weight is within (R + 1) * level."""
    least_from_here = np.minimum.accumulate(np.cumsum(weights)[::-1])[::-1]
    within = np.searchsorted(least_from_here, (len(values) + 1) * levels, "right")
    return np.append(-np.inf, values)[within]


def shaped_like(argument: Any, *results: Floats) -> list[Any]:
    """Turn one-element results into numbers, if the argument that they answer was a number."""
    return [result if np.ndim(argument) else float(result[0]) for result in results]
