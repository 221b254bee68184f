"""The likelihood of each power of a linear model's response.

References
----------
Box and Cox (1964), Journal of the Royal Statistical Society B 26, 211-252.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ..._base.arrays import Floats
from ..._base.errors import BootError
from ..._base.panels import Look, find_panels, grey
from ..._models.least_squares import solve
from ..._models.profiles import spline_through
from ..._models.rank import LM_TOLERANCE

if TYPE_CHECKING:
    from .linear import LinearFit

# A profile with fewer points is interpolated to this many, for its plot.
POINTS = 100
# Half the 95% point of chi-squared on one degree of freedom.
_DROP = 1.920729410347062


def power_profile(fit: LinearFit, powers: Floats, interpolates: bool) -> dict[str, Floats]:
    """Divided by its geometric mean, the response has a Jacobian of 1 under every power."""
    from scipy.special import boxcox

    if fit._y.min() <= 0:
        raise BootError(f"response variable must be positive; got {fit._y.min():g}. Add to it.")
    y = fit._y / np.exp(np.log(fit._y).mean())
    fits = (solve(fit._design.matrix, boxcox(y, p), fit.weights, LM_TOLERANCE) for p in powers)
    heights = -len(y) / 2 * np.log([np.sum(each.weighted_residuals**2) for each in fits])
    if not interpolates or len(powers) < 2:
        return {"x": powers, "y": heights}
    order, grid = np.argsort(powers), np.linspace(powers.min(), powers.max(), POINTS)
    return {"x": grid, "y": spline_through(powers[order], heights[order])(grid)}


def plot_profile(x: Floats, y: Floats, ax: Any) -> None:
    """Draw the profile, with its maximum and the 95% interval."""
    (panel,) = find_panels(ax, "A", (6.4, 4.8), "boxcox()", Look(None))
    dashes = {"color": grey(panel, 0.5), "linestyle": "--"}
    panel.plot(x, y)
    panel.axhline(level := y.max() - _DROP, **dashes)
    ends = [
        x[k] + (level - y[k]) * (x[k + 1] - x[k]) / (y[k + 1] - y[k])
        for k in np.flatnonzero(np.diff(y > level))
    ]
    for place in x[y.argmax()], *ends:
        panel.axvline(place, **dashes)
    panel.set(xlabel="$\\lambda$", ylabel="log-Likelihood")
