"""Confidence limits from a profile of the likelihood.

Hold one parameter at a value, and fit the others. The root of the rise in the scaled deviance, with
the sign of the parameter's shift, is nearly a straight line in that value. The limits are where it
meets the quantiles of the normal or t distribution.

R's limits are interpolated between about ten knots, and differ from the exact ones in the fourth
digit or so. Each constant here is R's, and is kept because it decides those digits.

References
----------
Bates and Watts (1988), Nonlinear Regression Analysis and Its Applications, section 6.1.
Venables and Ripley (2002), Modern Applied Statistics with S, section 8.4.
Forsythe, Malcolm and Moler (1977), Computer Methods for Mathematical Computations, chapter 4.
"""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np

from .._base.arrays import Floats
from .._base.errors import BootError
from .nonlinear import Control, Curve, Descent, descend
from .scoring import Scored

# A profile is followed to the quantile for this share of the tail, with knots this far apart.
_SHARE_OF_TAIL, _SPACING = 1 / 4, 1 / 5
# The spline is inverted along straight lines between this many points for each knot.
_POINTS_PER_KNOT = 3


class Knot(NamedTuple):
    """A parameter's value, and the signed root there."""

    value: float
    root: float


class Profile(Protocol):
    """One parameter of one fit."""

    @property
    def estimate(self) -> float:
        """Where the root is 0."""

    def knots(self, direction: int, reach: float) -> Iterator[Knot]:
        """Move away from the estimate, in steps that suit a root which is to get to ``reach``."""


def limits(profile: Profile, tail: float, freedom: float, height: float) -> Floats:
    """Return the values at which the root is -height and height, or NaN if it never is."""
    from scipy.special import ndtri, stdtrit

    beyond = tail * _SHARE_OF_TAIL
    reach = -float(ndtri(beyond) if freedom == math.inf else stdtrit(freedom, beyond))
    knots = [Knot(profile.estimate, 0.0)]
    for direction in -1, 1:
        for knot in profile.knots(direction, reach):
            knots.append(knot)
            if abs(knot.root) >= reach:
                break
    if len(knots) == 1:
        return np.full(2, np.nan)
    values, roots = np.array(sorted(knots)).T
    grid = np.linspace(values[0], values[-1], _POINTS_PER_KNOT * len(values))
    curve = spline_through(values, roots)(grid)
    order = np.argsort(curve)
    return np.interp([-height, height], curve[order], grid[order], left=np.nan, right=np.nan)


@dataclass(frozen=True, eq=False)
class CoefficientProfile:
    """A coefficient of a generalized linear model, which is held by making its term an offset.

    The knots are evenly spaced, as if the log likelihood were quadratic.
    """

    MOST_KNOTS = 9
    # The scaled deviance may fall by less than this, as it does where the profile is flat.
    SLACK = 1e-3

    whole: Scored
    refit: Callable[..., Scored]
    offset: Floats
    dispersion: float
    column: int
    error: float

    @property
    def estimate(self) -> float:
        """The coefficient in the whole fit."""
        return float(self.whole.point.coefficients[self.column])

    def knots(self, direction: int, reach: float) -> Iterator[Knot]:
        """Start each fit from the one before. An aliased coefficient has no knots."""
        if not self.error > 0:
            return
        design, kept = self.whole.solution.design, self.whole.solution.kept
        held, free = design[:, self.column], design[:, kept[kept != self.column]]
        shifts = direction * reach * _SPACING * np.arange(1, self.MOST_KNOTS + 1)
        point = self.whole.point
        for value in self.estimate + shifts * self.error:
            point = self.refit(free, self.offset + value * held, predictor=point.predictor).point
            yield Knot(value, direction * self._root(point.deviance))

    def _root(self, deviance: float) -> float:
        rise = (deviance - self.whole.point.deviance) / self.dispersion
        if rise <= -self.SLACK:
            raise BootError(
                "The fit had not converged: a point on its profile has a smaller deviance. "
                'Fit it again with control={"maxit": 100}.'
            )
        return math.sqrt(max(rise, 0))


class _Trace(NamedTuple):
    """All the parameters at a knot."""

    parameters: Floats
    root: float


@dataclass(eq=False)
class ParameterProfile:
    """A parameter of a nonlinear regression, whose profile may bend sharply.

    So the knots are evenly spaced in the root: each is guessed from the secant through its two
    neighbours on the path of the parameters, and then corrected by a fit.
    """

    MOST_KNOTS = 100
    # The path ends where the root changes by less than this, or at this many times the shift
    # that a linear model would need.
    FLAT, FARTHEST = 0.1, 10

    curve: Curve
    whole: Descent
    control: Control
    variance: float
    position: int
    error: float
    # The two sides are one path, so the second sets out along the secant of the first.
    _nearest: _Trace | None = field(default=None, init=False)

    @property
    def estimate(self) -> float:
        """The parameter in the whole fit."""
        return float(self.whole.parameters[self.position])

    def knots(self, direction: int, reach: float) -> Iterator[Knot]:
        """Follow the path for as long as it leads anywhere."""
        return itertools.islice(self._follow(direction, reach), self.MOST_KNOTS)

    def _follow(self, direction: int, reach: float) -> Iterator[Knot]:
        k, here = self.position, _Trace(self.whole.parameters, 0.0)
        if self._nearest is None:
            slope = direction * self.error * np.eye(len(here.parameters))[k]
        else:
            slope = _secant(self._nearest, here)
        while True:
            guess = here.parameters + slope * reach * _SPACING
            if abs(guess[k] - self.estimate) > self.FARTHEST * reach * self.error:
                return
            there = self._corrected(guess, direction)
            if not abs(there.root - here.root) >= self.FLAT:
                return
            self._nearest = self._nearest or there
            slope, here = _secant(here, there), there
            yield Knot(guess[k], there.root)

    def _corrected(self, guess: Floats, direction: int) -> _Trace:
        def completed(free: Floats) -> Floats:
            return np.insert(free, self.position, guess[self.position])

        curve = self.curve
        held = Curve(lambda free: curve.means(completed(free)), curve.y, curve.weights)
        found = descend(held, np.delete(guess, self.position), self.control)
        if found.failure and not found.is_within_noise and not self.control.warnOnly:
            raise BootError(
                f"{found.failure}, in a profile. Use the summary's standard errors, or bootstrap."
            )
        rise = (found.deviance - self.whole.deviance) / self.variance
        root = math.sqrt(rise) if rise >= 0 else math.nan
        return _Trace(completed(found.parameters), direction * root)


def _secant(start: _Trace, end: _Trace) -> Floats:
    """Return the change in the parameters for each unit that the root moves."""
    return (end.parameters - start.parameters) / abs(end.root - start.root)


def spline_through(x: Floats, y: Floats) -> Callable[[Floats], Floats]:
    """Interpolate by the cubic spline whose third derivative at each end is that of the cubic
    through the last four points."""
    from scipy.interpolate import make_interp_spline

    if len(x) < 4:
        result: Callable[[Floats], Floats] = make_interp_spline(x, y, len(x) - 1)
        return result
    unit = (x - x[0]) / (x[-1] - x[0])
    ends = [
        [(3, 6 * np.polyfit(unit[part], y[part], 3)[0])] for part in (slice(4), slice(-4, None))
    ]
    spline = make_interp_spline(unit, y, 3, bc_type=ends)
    return lambda points: spline((points - x[0]) / (x[-1] - x[0]))
