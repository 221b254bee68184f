"""The linear approximation to a statistic as a control variate.

References
----------
Davison, Hinkley and Schechtman (1986), Biometrika 73, 555-566.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arrays import Floats
from .._base.checks import check_flag, check_levels, shown
from .._base.errors import BootError, DiffersFromR, warn, warns_once
from .._base.public import Public
from .._base.types import Index, Numbers
from .._random.normal import qnorm
from .._record.run import Run, estimates_of, kind_of, replicates_of
from .._rlang.reports import report, table
from .._tables.strata import Strata
from .influence.empirical import RunInfluence
from .influence.linear_approximation import check_case_run, find_influence, linear_replicates
from .influence.linear_cumulants import linear_cumulant
from .moments import cum3
from .pooled_bias import pooled_bias
from .replay import plan_of
from .replicates import check_per_replicate, check_scalar, finite_replicates, output_column
from .run_moments import is_weighted
from .saddlepoint.accuracy_in_r import unreliable_within
from .saddlepoint.arguments import check_init
from .saddlepoint.cumulants import check_counts_model
from .saddlepoint.equation import LinearSums
from .saddlepoint.formulas import approximate
from .saddlepoint.quantiles import search_distribution

_DEFAULT_ALPHA = np.array([1, 2.5, 5, 10, 20, 50, 80, 90, 95, 97.5, 99]) / 100


@dataclass(frozen=True, eq=False, repr=False)
class ControlEstimates(metaclass=Public):
    """Properties of a bootstrap distribution, as `control` returns them.

    R name: the list that ``control`` returns.

    Attributes
    ----------
    L : ndarray
        The influence values.
    tL : ndarray
        The linear approximation to each finite replicate.
    bias, var, k3 : float
        The bias, the variance and the third cumulant.
    quantiles : ndarray
        One row for each probability: it, and the quantile.
    distn : callable
        The quantiles of the linear approximation, as a function of the normal score.

    Examples
    --------
    For a mean the linear approximation is exact, so no simulation error is left:

    >>> from pyboot import boot, control, datasets
    >>> x = datasets.load("bigcity").u.to_numpy()
    >>> fit = control(boot(x, lambda x, i: x[i].mean(), R=99, seed=1))
    >>> round(fit.var, 4), round(float(x.var()) / len(x), 4)
    (217.9175, 217.9175)
    """

    L: Floats
    tL: Floats
    bias: float
    var: float
    k3: float
    quantiles: Floats
    distn: Callable[[Any], Floats]

    def __repr__(self) -> str:
        return report(
            "CONTROL VARIATE ESTIMATES",
            table({"bias": self.bias, "var": self.var, "k3": self.k3}),
            table({"probability": self.quantiles[:, 0], "quantile": self.quantiles[:, 1]}),
        )


@warns_once
def control(
    boot_out: Run,
    L: Numbers | None = None,
    distn: Callable[[Any], Floats] | None = None,
    index: Index = 1,
    t0: Numbers | None = None,
    t: Numbers | None = None,
    bias_adj: bool = False,
    alpha: Numbers | None = None,
    **kwargs: Any,
) -> Any:
    """Estimate a statistic's bias, variance, skewness and quantiles with less simulation error.

    R name: ``control``. The distribution of the linear approximation is found without simulation,
    so the run has to estimate only what is left over.

    Parameters
    ----------
    boot_out : BootResult
        A run that resampled cases, without weights.
    L : array_like, optional
        Influence values; by default from `empinf`.
    distn : callable, optional
        The ``distn`` of an earlier result, or of `saddle_distn`, to use for the linear
        approximation. By default it is found by the saddlepoint method.
    index : int or str
        The output, counted from 1 or named.
    t0, t : optional
        An estimate and its replicates, to use in place of that output.
    bias_adj : bool
        Return only the bias, measured from the statistic on all the resamples pooled. A statistic
        of indices or frequencies then gets ``n * R`` cases, and must not assume ``n``.
    alpha : float or array_like, optional
        The probabilities of the quantiles; by default eleven, from 0.01 to 0.99.
    **kwargs
        Passed to the statistic, besides those that the run remembers.

    Returns
    -------
    ControlEstimates or float
        With the fields ``L``, ``tL``, ``bias``, ``var``, ``k3``, ``quantiles`` and ``distn``; or,
        with ``bias_adj``, the bias.

    Examples
    --------
    >>> from pyboot import boot, control, datasets
    >>> def ratio(d, w):
    ...     return (w @ d.x) / (w @ d.u)
    >>> b = boot(datasets.load("bigcity"), ratio, R=199, stype="w", seed=1)
    >>> control(b, alpha=[0.05, 0.95]).quantiles.round(2).tolist()
    [[0.05, 1.18], [0.95, 1.31]]
    """
    run = _check_unweighted(boot_out)
    levels = _DEFAULT_ALPHA if alpha is None else check_levels("alpha", alpha)
    if distn is not None and not callable(distn):
        raise BootError(
            f"distn must be a quantile curve; got {shown(distn)}. Pass the field distn of a result "
            "of control or saddle_distn."
        )
    source = RunInfluence(run, kwargs, control)
    if check_flag("bias_adj", bias_adj):
        if t is not None or t0 is not None:
            warn("t and t0 are ignored with bias_adj=True, as in R. Choose an output with index=.")
        return pooled_bias(run, source.checked_subject(), output_column(run, index))
    if (t is None) != (t0 is None):
        warn("t and t0 are ignored unless both are given, as in R. Pass both, or use index=.")
        t = None
    if t is None:
        column = output_column(run, index)
        centre, replicates = float(estimates_of(run)[column]), replicates_of(run)[:, column]
    else:
        centre = check_scalar("t0", t0)
        replicates = check_per_replicate("t", t, run)
    finite = finite_replicates(replicates)
    if finite.sum() < 3 or not math.isfinite(centre):
        raise BootError(
            f"control needs a finite t0 and at least 3 finite replicates; got t0 = {centre:g} and "
            f"{finite.sum()}. Check the statistic, or raise R."
        )
    influence = find_influence(run, source, L, index, t)
    linear = linear_replicates(run, centre, influence)[finite]
    rest, strata = replicates[finite] - linear, plan_of(run).strata

    (_, covariance), (_, rest_variance) = np.cov(linear, rest)
    variance = linear_cumulant(influence, strata, 2) + 2 * covariance + rest_variance
    mixed = cum3(linear, linear, rest) + cum3(linear, rest, rest)
    k3 = linear_cumulant(influence, strata, 3) + 3 * mixed + cum3(rest)
    distn = distn or _saddlepoint_curve(centre, influence, strata, variance, len(rest))
    quantiles = np.column_stack([levels, _quantiles(linear, rest, distn, levels)])
    bias = float(rest.mean())
    return ControlEstimates(influence, linear, bias, float(variance), k3, quantiles, distn)


def _check_unweighted(boot_out: Any) -> Run:
    run = check_case_run(boot_out)
    if is_weighted(run) or kind_of(run).is_tilted:
        raise BootError(
            "control methods undefined when 'boot_out' has weights. Use imp_moments and "
            "imp_quantile, or a run without weights."
        )
    if run.sim == "permutation":
        raise BootError(
            'control needs resamples drawn with replacement; got sim="permutation", in which the '
            'linear approximation never varies. Run with sim="ordinary".'
        )
    return run


def _plotting_positions(count: int) -> Floats:
    return np.arange(1, count + 1) / (count + 1)


def _saddlepoint_curve(
    t0: float, influence: Floats, strata: Strata, variance: float, count: int
) -> Callable[[Any], Floats]:
    linear_variance = linear_cumulant(strata.centre(influence), strata, 2)
    if not t0 + math.sqrt(linear_variance) / 100 > t0:
        raise BootError(
            "The influence values must vary; these do not, so the linear approximation is constant "
            "and cannot serve as a control. Use the replicates themselves, or pass L=."
        )
    coefficients = t0 / strata.n + influence / strata.case_sizes
    spread = math.sqrt(variance if variance > 0 else linear_variance)
    sums = LinearSums(coefficients[:, np.newaxis], check_counts_model("m", None, strata), 1)
    fitted = search_distribution(
        lambda t: approximate(sums, np.array([t]), LR=False), _plotting_positions(count), t0, spread
    )
    if len(strata.sizes) > 1:
        warn(
            "With strata, R's quantiles divide the influence values by n and not by the sizes of "
            "the strata, which makes them too narrow. The moments are not affected.",
            DiffersFromR,
        )
    elif fitted.is_rough_in_r(
        lambda t: unreliable_within(sums, np.array([t]), check_init(None, 1))
    ):
        warn(
            "R solves the saddlepoint equation too roughly near the mean here, so its middle "
            "quantiles are unreliable; pyboot's are accurate. The moments are not affected.",
            DiffersFromR,
        )
    return fitted.spline


def _quantiles(
    linear: Floats, rest: Floats, distn: Callable[[Any], Floats], levels: Floats
) -> Floats:
    """Replace the ordered linear parts by their theoretical quantiles, and add the rest back."""
    count = len(linear)
    theoretical = distn(qnorm(_plotting_positions(count)))
    adjusted = np.sort(rest[np.argsort(linear, kind="stable")] + theoretical)
    ranks = ((count + 1) * levels).astype(int)
    if not ranks.all():
        warn(
            f"{count} replicates cannot reach alpha = {levels[ranks == 0].tolist()}, so those "
            "quantiles are NaN. R drops them and mislabels the others. Raise R.",
            DiffersFromR,
        )
    return np.asarray(np.append(np.nan, adjusted)[ranks])
