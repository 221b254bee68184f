"""The curve of a saddlepoint distribution."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._analysis.saddlepoint.smoothing_spline import fit_smoothing_spline
from .._base.arrays import Floats
from .._base.checks import check_count, check_flag, check_function, check_vector, shown
from .._base.errors import BootError
from .._base.optional import require
from .._base.panels import grey

# R's line types 0 to 6.
_LINE_STYLES = ("none", "-", "--", ":", "-.", (0, (7, 3)), (0, (2, 2, 6, 2)))


def draw_distribution(
    points: Floats,
    ax: Any,
    dens: bool,
    h: Any,
    J: Any,
    npts: int,
    lty: int | str,
    kwargs: Mapping[str, Any],
) -> Any:
    """Draw the density or distribution function tabulated in ``points``, and return the line."""
    if ax is not None and not hasattr(ax, "plot"):
        raise BootError(f"ax must be matplotlib axes; got {shown(ax)}. Name the other arguments.")
    if not isinstance(lty, str) and check_count("lty", lty) >= len(_LINE_STYLES):
        raise BootError(f'lty must be from 0 to 6, or a line style such as "--"; got {lty}.')
    style = lty if isinstance(lty, str) else _LINE_STYLES[int(lty)]
    x, y = _curve(points, check_flag("dens", dens), h, J, npts, kwargs)
    if ax is None:
        ax = require("matplotlib.pyplot", extra="plot", purpose="Drawing a distribution").gca()
    return ax.plot(x, y, color=grey(ax, 1), linewidth=1, linestyle=style)[0]


def _curve(
    points: Floats, dens: bool, h: Any, J: Any, npts: int, kwargs: Mapping[str, Any]
) -> tuple[Floats, Floats]:
    """Smooth on a scale where the curve is simple: log density, or normal scores."""
    from scipy.special import ndtr, ndtri

    t, pdf, cdf = points[:, :3].T.copy()
    x = t
    if h is not None:
        x = check_vector("h(t)", check_function("h", h)(t.copy(), **kwargs), length=len(t), per="t")
        steps = np.diff(x)[np.diff(t) > 1e-9 * np.ptp(t)]
        if not ((steps > 0).all() or (steps < 0).all()):
            raise BootError(
                f"h must be strictly monotone from t={t[0]:g} to {t[-1]:g}; got a function that "
                "is flat or turns round there."
            )
    grid = np.linspace(x.min(), x.max(), check_count("npts", npts, minimum=2))
    if not dens:
        return grid, ndtr(fit_smoothing_spline(x, ndtri(cdf))(grid))
    if J is not None:
        factor = check_vector("J(t)", check_function("J", J)(t.copy(), **kwargs))
        if len(factor) not in (1, len(t)) or (factor <= 0).any():
            raise BootError(
                f"J must return one positive number, or one for each t; got {shown(factor)}. "
                "Use 1 over the absolute slope of h."
            )
        pdf = pdf * factor
    return grid, np.exp(fit_smoothing_spline(x, np.log(pdf))(grid))
