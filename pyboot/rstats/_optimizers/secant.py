"""Minimizing by secant updates of the Hessian, with a search that backs along each step.

References
----------
Dennis and Schnabel (1983), Numerical Methods for Unconstrained Optimization and Nonlinear
Equations: algorithms A5.6.2 to A5.6.4, A6.3.1, A7.2.1 and A9.4.1.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import check_count, check_flag, check_function, check_number, check_vector
from ..._base.errors import BootError, warn, warns_once
from ..._base.types import Function, Numbers
from .intervals import check_tolerance, one_number
from .results import Minimum

_FLAT, _STILL, _STUCK, _OUT_OF_STEPS, _RUNAWAY = range(1, 6)
_NOISE = 1e-12  # of the function's values, relative to their size
_FALL = 1e-4  # the share of the promised fall that a step must achieve
_HUGE = sys.float_info.max


@warns_once
def nlm(
    f: Function,
    p: Numbers,
    *args: Any,
    hessian: bool = False,
    gradtol: float = 1e-6,
    stepmax: float | None = None,
    steptol: float = 1e-6,
    iterlim: int = 100,
    **kwargs: Any,
) -> Minimum:
    """Minimize a smooth function by a method of Newton's type, with R's steps.

    R name: ``nlm``.

    Parameters
    ----------
    f : callable
        The function. It gets an array, or a number if ``p`` is one.
    p : array_like or float
        The start.
    *args, **kwargs
        Further arguments of ``f``.
    hessian : bool
        Whether to estimate the second derivatives at the result.
    gradtol, steptol : float
        The search stops at a relative gradient, or a relative step, as small as this.
    stepmax : float, optional
        The longest step; by default 1000 times the length of ``p``, and at least 1000.
    iterlim : int
        The most steps.

    Returns
    -------
    Minimum

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.nlm(lambda p: ((p - [3, 5]) ** 2).sum(), [10, 10]).estimate.round(4)
    array([3., 5.])
    """
    function, start, shape = check_function("f", f), check_vector("p", p), np.asarray(p).shape
    if not len(start):
        raise BootError("p must hold a starting value for each parameter; got none.")

    def height(point: Floats) -> float:
        value = one_number("f", function(point.reshape(shape).copy()[()], *args, **kwargs))
        if math.isfinite(value):
            return value
        what = "NA/NaN" if math.isnan(value) else "-Inf" if value < 0 else "Inf"
        size = "maximally negative" if value < 0 else "maximum positive"
        warn(f"{what} replaced by {size} value. Transform the parameters so that f is finite.")
        return -_HUGE if value < 0 else _HUGE

    longest = 1000 * max(math.hypot(*start), 1) if stepmax is None else stepmax
    search = _Search(
        height,
        check_tolerance("gradtol", gradtol),
        check_tolerance("stepmax", check_number("stepmax", longest)),
        check_tolerance("steptol", steptol),
    )
    code, steps = search.run(start, check_count("iterlim", iterlim, minimum=1))
    curvature = search.hessian() if check_flag("hessian", hessian) else None
    point, slopes = (x if shape else x[0] for x in (search.point, search.slopes))
    return Minimum(search.least, point, slopes, curvature, code, steps)


def _sizes(point: Floats) -> Floats:
    return np.maximum(np.abs(point), 1)


@dataclass
class _Search:
    """Holds the lowest point so far."""

    height: Callable[[Floats], float]
    gradtol: float
    stepmax: float
    steptol: float
    is_central: bool = False

    @np.errstate(over="ignore", invalid="ignore", divide="ignore")
    def run(self, start: Floats, most_steps: int) -> tuple[int, int]:
        """Return why it stopped, and after how many steps."""
        self.go(start, self.height(start))
        if self.is_flat():
            return _FLAT, 0
        model, runaways = None, 0
        for count in range(1, most_steps + 1):
            point, slopes = self.point, self.slopes
            found = self.lower_point(model)
            if found is None and not self.is_central:  # forward differences may be to blame
                self.is_central = True
                self.go(point, self.least)
                slopes, found = self.slopes, self.lower_point(model)
            if found is None:
                return _STUCK, count
            self.go(*found)
            step = self.point - point
            if self.is_flat():
                return _FLAT, count
            if np.max(np.abs(step) / _sizes(self.point)) <= self.steptol:
                return _STILL, count
            runaways = runaways + 1 if math.hypot(*step) > 0.99 * self.stepmax else 0
            if runaways == 5 and count < most_steps:
                return _RUNAWAY, count
            model = _updated(model, step, slopes, self.slopes)
        return _OUT_OF_STEPS, most_steps

    def go(self, point: Floats, height: float) -> None:
        """Move, and take differences there."""
        steps = _NOISE ** (1 / 3 if self.is_central else 1 / 2) * _sizes(point)
        rises = [
            (self.height(point + shift) - self.height(point - shift)) / 2
            if self.is_central
            else self.height(point + shift) - height
            for shift in np.diag(steps)
        ]
        self.point, self.least, self.slopes = point, height, np.array(rises) / steps

    def is_flat(self) -> bool:
        relative = np.abs(self.slopes) * _sizes(self.point) / max(abs(self.least), 1)
        return bool(relative.max() <= self.gradtol)

    def lower_point(self, model: Floats | None) -> tuple[Floats, float] | None:
        """Back along the model's step until the function has fallen enough."""
        step = -self.slopes if model is None else -np.linalg.solve(model, self.slopes)
        step *= min(self.stepmax / math.hypot(*step), 1) if step.any() else 1
        slope, shortest = (
            self.slopes @ step,
            self.steptol / np.max(np.abs(step) / _sizes(self.point)),
        )
        share, before = np.float64(1), None
        while True:
            height = self.height(self.point + share * step)
            if height <= self.least + _FALL * share * slope:
                return self.point + share * step, height
            if not share >= shortest:
                return None
            trial = share, height - self.least - share * slope
            guess = 0 if height == _HUGE else _interpolated(slope, trial, before)
            share, before = np.fmax(share / 10, guess), None if height == _HUGE else trial

    def hessian(self) -> Floats:
        """Take forward differences of the function."""
        point = self.point
        steps = (point + _NOISE ** (1 / 3) * np.maximum(point, 1)) - point
        shifts, curvature = np.diag(steps), np.empty((len(point), len(point)))
        beside = [self.height(point + shift) for shift in shifts]
        for i, j in zip(*np.triu_indices(len(point)), strict=True):
            beyond = self.height(point + (shifts[i] + shifts[j]))
            bend = (self.least - beside[i]) + (beyond - beside[j])
            curvature[i, j] = curvature[j, i] = bend / (steps[i] * steps[j])
        return curvature


def _interpolated(
    slope: float, trial: tuple[float, float], before: tuple[float, float] | None
) -> float:
    """Minimize a parabola or a cubic. A trial is a share, and its height above the tangent."""
    share, bend = trial[0], trial[1] / trial[0] ** 2
    if before is None:  # R takes the slope of a whole step, even after backing from an infinity
        return -share * slope / (2 * (trial[1] + (share - 1) * slope))
    cubic = (bend - before[1] / before[0] ** 2) / (share - before[0])
    square = bend - cubic * share
    discriminant = square**2 - 3 * cubic * slope
    if cubic > 0 and not discriminant > square**2:  # a vast height has swamped the slope
        return 0
    return float(min((np.sqrt(discriminant) - square) / (3 * cubic), share / 2))


def _updated(model: Floats | None, step: Floats, old: Floats, new: Floats) -> Floats | None:
    """Make the BFGS update, unless it would be noise. The first also sets the scale."""
    rise = new - old
    if (
        not step @ rise >= math.sqrt(sys.float_info.epsilon) * math.hypot(*step) * math.hypot(*rise)
        or not rise.any()
    ):
        return model
    model = np.eye(len(step)) * (step @ rise) / (step @ step) if model is None else model
    image = model @ step
    if (np.abs(rise - image) < math.sqrt(_NOISE) * np.maximum(np.abs(old), np.abs(new))).all():
        return model
    return model + np.outer(rise, rise) / (step @ rise) - np.outer(image, image) / (step @ image)
