"""Nonparametric profile likelihoods for one parameter, and intervals from them."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from .._base.arrays import Floats
from .._base.checks import as_floats, check_count, check_function, check_number, check_vector, shown
from .._base.errors import BootError
from .._base.types import Function, Numbers


def EL_profile(
    y: Numbers,
    tmin: float | None = None,
    tmax: float | None = None,
    n_t: int = 25,
    u: Function | None = None,
) -> Floats:
    """Compute the empirical log likelihood of a parameter on a grid.

    R name: ``EL.profile``.

    At each ``t`` this is the greatest ``sum(log(p))`` over probabilities ``p`` on the cases with
    ``sum(p * u(y, t)) == 0``.

    Parameters
    ----------
    y : array_like or DataFrame
        The data.
    tmin, tmax : float, optional
        The ends of the grid: by default 0.1 inside the least and the greatest of `y`.
    n_t : int
        The number of points in the grid.
    u : callable, optional
        The estimating function ``u(y, t)``, with a value for each case. The default, ``y - t``,
        makes the parameter the mean.

    Returns
    -------
    ndarray, shape (n_t, 3)
        The parameter, the log likelihood less its greatest value on the grid, and the Lagrange
        multiplier. Where no ``p`` fits, the last two are ``-inf`` and NaN.

    See Also
    --------
    EEF_profile, lik_CI

    Examples
    --------
    A 95% interval for a mean:

    >>> from pyboot import EL_profile, datasets, lik_CI
    >>> profile = EL_profile(datasets.load("aircondit").hours, tmin=30, tmax=250, n_t=100)
    >>> lik_CI(profile, -3.84 / 2).round().tolist()
    [55.0, 208.0]
    """

    def fit(scores: Floats) -> list[float]:
        # No probability 1 / (n (1 + multiplier * score)) can exceed 1, which brackets the root.
        lower, upper = (1 / len(scores) - 1) / np.array([scores.max(), scores.min()])
        multiplier = _root(lambda m: np.sum(scores / (1 + m * scores)), lower, upper, scores)
        return [-np.log1p(multiplier * scores).sum(), multiplier]

    return _profile(fit, 1, y, tmin, tmax, n_t, u)


def EEF_profile(
    y: Numbers,
    tmin: float | None = None,
    tmax: float | None = None,
    n_t: int = 25,
    u: Function | None = None,
) -> Floats:
    """Compute the empirical exponential family log likelihood of a parameter on a grid.

    R name: ``EEF.profile``.

    At each ``t`` the cases get weights ``f = exp(multiplier * u(y, t))``, tilted so that
    ``sum(f * u(y, t)) == 0``.

    Parameters
    ----------
    y, tmin, tmax, n_t, u
        As in `EL_profile`.

    Returns
    -------
    ndarray, shape (n_t, 4)
        The parameter; two log likelihoods, ``sum(log(f / sum(f)))`` and ``sum(f - 1)``, each less
        its greatest value on the grid; and the multiplier. Where no weights fit, the log
        likelihoods are ``-inf`` and the multiplier is NaN.

    See Also
    --------
    EL_profile, lik_CI

    Examples
    --------
    >>> from pyboot import EEF_profile, datasets, lik_CI
    >>> profile = EEF_profile(datasets.load("aircondit").hours, tmin=30, tmax=250, n_t=100)
    >>> lik_CI(profile, -3.84 / 2).round().tolist()
    [58.0, 206.0]
    """

    def fit(scores: Floats) -> list[float]:
        # The root minimises sum(f), which is n at 0. So no weight exceeds n, which brackets it.
        lower, upper = math.log(len(scores)) / np.array([scores.min(), scores.max()])
        multiplier = _root(lambda m: scores @ np.exp(m * scores), lower, upper, scores)
        tilt = multiplier * scores
        log_likelihood = tilt.sum() - len(scores) * math.log(np.exp(tilt).sum())
        return [log_likelihood, np.expm1(tilt).sum(), multiplier]

    return _profile(fit, 2, y, tmin, tmax, n_t, u)


def _root(function: Callable[[float], Any], lower: float, upper: float, scores: Floats) -> float:
    from scipy.optimize import brentq

    return float(brentq(function, lower, upper, xtol=1e-15 / np.ptp(scores), maxiter=500))


def _profile(
    fit: Callable[[Floats], list[float]], kinds: int, y: Any, tmin: Any, tmax: Any, n_t: Any, u: Any
) -> Floats:
    """Tabulate ``fit``, which gives ``kinds`` log likelihoods and then a multiplier."""
    if u is None:
        y = check_vector("y", y)
    else:
        check_function("u", u)
        y = np.asarray(y) if isinstance(y, list | tuple) else y
    rows = []
    for t in _grid(y, tmin, tmax, n_t).tolist():
        scores = y - t if u is None else check_vector(f"u(y, {t:g})", u(y, t))
        is_possible = (scores < 0).any() and (scores > 0).any()
        rows.append([t, *(fit(scores) if is_possible else [-math.inf] * kinds + [math.nan])])
    table = np.array(rows)
    if np.isnan(table[:, -1]).all():
        raise BootError(
            f"u(y, t) must take both signs for some t from tmin to tmax; got none from "
            f"{table[0, 0]:g} to {table[-1, 0]:g}. Choose a range around the estimate."
        )
    table[:, 1:-1] -= table[:, 1:-1].max(axis=0)
    return table


def _grid(y: Any, tmin: Any, tmax: Any, n_t: Any) -> Floats:
    if tmin is None or tmax is None:
        values = check_vector("y", as_floats("y", y).ravel())
        if not values.size:
            raise BootError("y must hold at least two different values; got none.")
        tmin = values.min() + 0.1 if tmin is None else tmin
        tmax = values.max() - 0.1 if tmax is None else tmax
    tmin, tmax = check_number("tmin", tmin), check_number("tmax", tmax)
    if tmin >= tmax:
        raise BootError(
            f"tmin must be less than tmax; got {tmin:g} and {tmax:g}. By default they are 0.1 "
            "inside the range of y, so give both if that range is narrow."
        )
    return np.linspace(tmin, tmax, check_count("n_t", n_t, minimum=2))


def lik_CI(like: Numbers, lim: float) -> Floats:
    """Find the interval in which a tabulated log likelihood exceeds a limit.

    R name: ``lik.CI``.

    Each end comes from a parabola through the three points around the outermost crossing.

    Parameters
    ----------
    like : array_like
        The parameter in the first column and the log likelihood in the second, as from
        `EL_profile`.
    lim : float
        The limit. With a greatest log likelihood of 0, ``-3.84 / 2`` gives a 95% interval.

    Returns
    -------
    ndarray
        The lower and the upper end. An end that lies beyond the grid is infinite.

    Examples
    --------
    >>> import numpy as np
    >>> from pyboot import lik_CI
    >>> theta = np.linspace(-3, 3, 10)
    >>> lik_CI(np.column_stack([theta, -(theta**2) / 2]), -2).round(6).tolist()
    [-2.0, 2.0]
    """
    table, lim = as_floats("like", like), check_number("lim", lim)
    if table.ndim != 2 or table.shape[1] < 2:
        raise BootError(
            f"like must have columns for the parameter and the log likelihood; got {shown(like)}. "
            "Join them with np.column_stack."
        )
    table = table[np.argsort(check_vector("the first column of like", table[:, 0]))]
    theta, excess = table[:, 0], table[:, 1] - lim
    if not (np.diff(theta) > 0).all() or not (excess < math.inf).all():
        raise BootError(
            "like must hold one log likelihood for each value of the parameter; got a repeated "
            "value, NaN or inf. Drop those rows."
        )
    above = np.flatnonzero(excess > 0)
    if not above.size:
        raise BootError(f"likelihood never exceeds {lim:f}. Lower lim, or move the grid.")
    if above.size == 1:
        raise BootError(f"likelihood exceeds {lim:f} at only one point. Use a finer grid.")
    first, last = above[[0, -1]]
    return np.array(
        [
            _crossing(theta, excess, first, first - 1) if first else -math.inf,
            _crossing(theta, excess, last, last + 1) if last + 1 < len(theta) else math.inf,
        ]
    )


def _crossing(theta: Floats, excess: Floats, inside: int, outside: int) -> float:
    """Find the zero, between two neighbours, of the parabola centred on the one inside."""
    from scipy.optimize import brentq

    around = slice(inside - 1, inside + 2)
    if np.isinf(excess[around]).any():
        raise BootError(
            f"like must be finite on both sides of a crossing; got -inf next to {theta[inside]:g}. "
            "Use a finer grid."
        )
    step = theta[outside] - theta[inside]
    curvature = np.polyfit((theta[around] - theta[inside]) / step, excess[around], 2)[0]
    # Written so that it passes exactly through both neighbours.
    fraction = brentq(
        lambda s: (1 - s) * (excess[inside] - curvature * s) + s * excess[outside], 0, 1, xtol=1e-15
    )
    return float(theta[inside] + fraction * step)
