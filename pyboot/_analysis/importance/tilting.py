"""Exponential tilting: weights that move a statistic's linear approximation to a chosen value."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import check_number, check_vector
from ..._base.errors import BootError, DiffersFromR, warn
from ..._base.public import Public
from ..._base.types import Labels, Numbers
from ..._resampling.weighted import normalise
from ..._rlang.reports import report, table
from ..._tables.strata import Strata, check_strata
from ..influence.linear_cumulants import check_influence
from ..replicates import check_scalar
from .estimates import shaped_like

# Exponentials up to this size can be added and divided without overflow.
_SAFE_EXPONENT = 300
# A target within this share of the range from one of its ends counts as that end.
_EDGE = 1e-9


@dataclass(frozen=True, eq=False, repr=False)
class Tilt(metaclass=Public):
    """An exponential tilt, as `exp_tilt` returns it.

    R name: the list that ``exp.tilt`` returns.

    Attributes
    ----------
    p : ndarray
        The probability of each case within its stratum; for several tilts, one row for each.
    theta, lambda_ : float or ndarray
        The mean of the linear approximation under ``p``, and the multiplier that gives it.

    Examples
    --------
    >>> from pyboot import exp_tilt
    >>> tilt = exp_tilt([-1, 1], theta=0.5)
    >>> tilt.p.round(6).tolist(), round(tilt.lambda_, 4)
    ([0.25, 0.75], 1.0986)
    """

    p: Floats
    theta: Any
    lambda_: Any

    def __repr__(self) -> str:
        p = np.atleast_2d(self.p)
        columns = {"theta": self.theta, "lambda": self.lambda_}
        columns |= {"smallest p": p.min(axis=1), "largest p": p.max(axis=1)}
        return report(f"EXPONENTIAL TILT OF {p.shape[1]} CASES", table(columns))


def exp_tilt(
    L: Numbers,
    theta: Numbers | None = None,
    t0: float = 0,
    lambda_: Numbers | None = None,
    strata: Labels | None = None,
) -> Tilt:
    """Tilt the resampling probabilities so that a statistic is centred on ``theta``.

    R name: ``exp.tilt``. A case's probability is proportional to ``exp(lambda_ * L / size)``, where
    ``size`` is that of its stratum.

    Parameters
    ----------
    L : array_like
        Influence values, as from `empinf`.
    theta : float or array_like, optional
        The mean that the statistic's linear approximation should have.
    t0 : float
        The statistic on the original data.
    lambda_ : float or array_like, optional
        The multiplier, in place of ``theta``.
    strata : array_like, optional
        A label for each case.

    Returns
    -------
    Tilt
        With the fields ``p``, ``theta`` and ``lambda_``. Pass ``p`` to `boot` as ``weights``.

    Examples
    --------
    >>> from pyboot import exp_tilt
    >>> exp_tilt([-1, 1], theta=10.5, t0=10).p.round(6).tolist()
    [0.25, 0.75]
    """
    influence = check_influence(L)
    groups = check_strata(strata, len(influence))
    centre = check_number("t0", check_scalar("t0", t0))
    if theta is not None:
        if lambda_ is not None:
            warn("lambda_ is ignored when theta is given, as in R. Pass only one of them.")
        targets = check_targets("theta", theta)
        multipliers = solve_multipliers(influence, groups, targets, centre)
        p = tilted_probabilities(influence, groups, multipliers)
    elif lambda_ is not None:
        multipliers = check_targets("lambda_", lambda_)
        p = tilted_probabilities(influence, groups, multipliers)
        targets = centre + p @ influence
        if len(targets) > 1:
            warn(
                "For several values of lambda, R returns a single theta that belongs to none of "
                "them. Here each has its own; p is the same.",
                DiffersFromR,
            )
    else:
        raise BootError("'theta' or 'lambda_' required. Pass the value to tilt to as theta=.")
    fields = shaped_like(lambda_ if theta is None else theta, targets, multipliers)
    return Tilt(p[0] if len(p) == 1 else p, *fields)


def check_targets(name: str, value: Any) -> Floats:
    """Require one or more finite numbers."""
    targets = check_vector(name, value).copy()
    if not targets.size:
        raise BootError(f"{name} must hold at least one number; got none.")
    return targets


@np.errstate(over="ignore", under="ignore")
def tilted_probabilities(influence: Floats, strata: Strata, multipliers: Floats) -> Floats:
    """Return one row of probabilities for each multiplier."""
    column = multipliers[:, np.newaxis]
    exponents = column * influence / strata.case_sizes
    # Shifting changes the last bit, and with it R's draws, so it is done only where needed.
    if np.abs(exponents).max() > _SAFE_EXPONENT:
        for group in strata.groups:
            favoured = np.where(column > 0, influence[group].max(), influence[group].min())
            exponents[:, group] = column * (influence[group] - favoured) / len(group)
    return normalise(np.exp(exponents), strata)


def solve_multipliers(influence: Floats, strata: Strata, targets: Floats, t0: float) -> Floats:
    """Find the multipliers under which the linear approximation has the means ``targets``."""
    centred = strata.centre(influence)
    untilted = t0 + np.sum(influence / strata.case_sizes)
    low, high = (sum(end(centred[group]) for group in strata.groups) for end in (np.min, np.max))
    rounding = 4 * np.spacing(abs(t0) + np.abs(influence).max())
    margin = _EDGE * (high - low)
    multipliers = np.zeros(len(targets))
    for k, shift in enumerate(targets - untilted):
        if not low - margin - rounding <= shift <= high + margin + rounding:
            raise BootError(
                f"unable to find multiplier for {targets[k]:g}: theta must lie between "
                f"{untilted + low:g} and {untilted + high:g}, the ends of the linear "
                f"approximation around t0 = {t0:g}. Choose a less extreme value, and check t0."
            )
        if abs(shift) > rounding:
            inside = np.clip(shift, low + margin, high - margin)
            multipliers[k] = _solve(centred / abs(inside), strata, np.sign(inside)) / abs(inside)
    return multipliers


def _solve(centred: Floats, strata: Strata, shift: float) -> float:
    """Find the one multiplier that moves the mean by ``shift``, which is 1 or -1."""
    from scipy.optimize import brentq

    def excess(multiplier: float) -> float:
        p = tilted_probabilities(centred, strata, np.array([multiplier]))[0]
        return float(p @ centred - shift)

    # Start from the normal approximation. The mean rises with the multiplier.
    inner, outer = 0.0, shift / float(np.sum((centred / strata.case_sizes) ** 2))
    while excess(outer) * shift < 0:
        inner, outer = outer, 2 * outer
    return float(brentq(excess, inner, outer, xtol=1e-15 * abs(outer), maxiter=500))
